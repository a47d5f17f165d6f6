import { gramOf } from "../../dsp/detect/axes.ts";
import { addSquares, fillComb, fixedSigns } from "../../dsp/detect/combs.ts";
import { inverseRoot } from "../../dsp/detect/lanczos.ts";
import { RESOLUTION, type Tolerance } from "../../dsp/detect/lmmse.ts";
import type { Memory } from "../../dsp/memory.ts";
import type { Goal } from "../../dsp/solve/conjugate-gradients.ts";
import { addScaled } from "../../dsp/vector.ts";
import type { LinearSystem } from "../../runtime/block/instance.ts";
import { changeWatch, probeOf } from "../measure/system/probe.ts";
import { operatorOf } from "./detector.ts";

/** 1 - e cannot be told from 0 below this in single precision. */
const LEAST_GAIN = 1e-7;

/** The relative error allowed in the sum of the variances that one probe measures. */
const MISSED = 1e-3;
/** A probe keeps the residual of every iteration, in at most this many floats. */
const MOST_FLOATS = 2 ** 27;

/** A gain needs fewer digits than an estimate does. */
function goalOf(tolerance: Tolerance): Goal {
  if (tolerance !== "auto") return { residual: Math.min(10 * tolerance, Math.sqrt(tolerance)) };
  return { residual: RESOLUTION, error: { most: Number.POSITIVE_INFINITY, share: MISSED } };
}

export interface SymbolGains {
  /** Brings `errors` up to date with this frame, and says whether every probe converged. */
  update(noiseVariance: number): boolean;
  /** The normalised MSE e of each real component. Its LMMSE gain is 1 - e. */
  readonly errors: Float64Array;
}

/**
 * Finds the diagonal of E = σ² (G + σ²)⁻¹ as the energies of the rows of √E, summed over combs. Probing the root
 * keeps the error in proportion to e however small that is, where probing E itself would leave one of order √e.
 */
export function symbolGains(
  memory: Memory,
  system: LinearSystem,
  { tolerance, max_iterations }: { tolerance: Tolerance; max_iterations: number },
  probes: number,
): SymbolGains {
  const operator = operatorOf(system);
  const length = operator.axes;
  const maxIterations = Math.min(max_iterations, Math.ceil(MOST_FLOATS / length));
  const root = inverseRoot(memory, { length, gram: gramOf(memory, operator), maxIterations }, goalOf(tolerance));
  const probe = probeOf(system, memory);
  const changed = changeWatch(probe, system, memory);
  const signs = fixedSigns(memory, length);
  const [comb, response] = [memory.floats(length), memory.floats(length)];
  const [errors, passed] = [new Float64Array(length), new Float64Array(length)];
  let knownVariance = Number.NaN;
  let converged = true;

  function measure(variance: number): void {
    // Where the system treats the two parts of a symbol differently, as OQAM does, each has its own gain.
    const width = probe.isComplexLinear() ? 2 : 1;
    const period = Math.min(probes, length / width);
    passed.fill(0);
    for (let first = 0; first < period; first++) {
      fillComb(comb, signs, first, period, width);
      root.apply(response, comb, variance);
      converged &&= root.solver.reached !== undefined;
      addSquares(errors, response);
      addScaled(comb, -variance, root.solution, response);
      addSquares(passed, response);
    }
    for (let i = 0, last = width - 1; i < length; i += width, last += width) {
      // The gain is at least the energy of its row of I - E. Half of that keeps a noisy estimate away from 0.
      const least = Math.min(0.5, Math.max(LEAST_GAIN, (passed[i] + passed[last]) / 4));
      errors[i] = errors[last] = Math.min(1 - least, (variance * (errors[i] + errors[last])) / 2);
    }
  }

  return {
    errors,
    update(variance) {
      if (!changed() && variance === knownVariance) return converged;
      knownVariance = variance;
      converged = true;
      errors.fill(0);
      if (variance > 0) measure(variance);
      return converged;
    },
  };
}
