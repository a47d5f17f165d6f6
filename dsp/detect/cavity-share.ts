import type { Memory } from "../memory.ts";
import type { Random } from "../random.ts";
import { addScaled, copy, dot, fill } from "../vector.ts";
import { multiplyEach } from "./axes.ts";

/** A small system uses several probe vectors, with at least this many entries in total. */
const PROBED = 512;
/** Lanczos stops when a step changes κ by less than this fraction. Deep fades appear only in late, small steps. */
const [COARSE, FINE] = [
  { tolerance: 0.005, mostSteps: 100 },
  { tolerance: 0.0002, mostSteps: 1000 },
];
const LEAST_SHARE = 1e-6;

export interface CavityShare {
  /** Estimates the eigenvalue spectrum of this frame's Gram matrix, accurately enough for priors as weak as these. */
  start(energies: Float32Array, loads: Float32Array): void;
  /** κ, where `loads` are the noise variance over each axis's prior variance. */
  of(energies: Float32Array, loads: Float32Array): number;
}

/**
 * The fraction κ of its matched-filter SNR that an axis keeps under interference, assumed equal for all axes. Let C be
 * the Gram matrix scaled to a unit diagonal, and Λ the prior precisions on that scale. If the two are free (in the
 * sense of free probability), the mean posterior variance is `χ = mean 1/(Λ_i + κ) = tr (C + λ)⁻¹/n`, with
 * `λ = 1/χ - κ`. Lanczos iterations from a random ±1 vector give that trace as a continued fraction, for all λ at
 * once.
 */
export function cavityShare(
  memory: Memory,
  length: number,
  gram: (y: Float32Array, x: Float32Array) => void,
  random: Random,
  fine: boolean,
): CavityShare {
  const { tolerance, mostSteps } = fine ? FINE : COARSE;
  const probes = Math.ceil(PROBED / length);
  const [previous, current, next] = [0, 1, 2].map(() => memory.floats(probes * length));
  const [currents, nexts] = [current, next].map((all) =>
    Array.from({ length: probes }, (_, k) => all.subarray(k * length, (k + 1) * length)),
  );
  const [scales, scaled, image, zeros] = [length, length, length, next.length].map((size) => memory.floats(size));
  const signs = memory.bytes(current.length);
  const [diagonal, couplings] = [new Float64Array(mostSteps), new Float64Array(mostSteps)];
  let steps = 0;

  function shareAt(shift: number): number {
    let share = diagonal[steps - 1];
    for (let k = steps - 2; k >= 0; k--) share = diagonal[k] - couplings[k] ** 2 / (Math.max(share, 0) + shift);
    // The first entry is the probe's estimate of tr C/n, which is known to be 1.
    return share > LEAST_SHARE * diagonal[0] ? share / diagonal[0] : LEAST_SHARE;
  }

  function shiftAt(share: number, energies: Float32Array, loads: Float32Array): number {
    let total = 0;
    let weighted = 0;
    for (let i = 0; i < length; i++) {
      const weight = 1 / (loads[i] + share * energies[i]);
      total += weight * energies[i];
      weighted += weight * loads[i];
    }
    return weighted / total;
  }

  function step(): void {
    for (let k = 0; k < probes; k++) {
      multiplyEach(scaled, currents[k], scales);
      gram(image, scaled);
      multiplyEach(nexts[k], image, scales);
    }
    diagonal[steps] = dot(current, next);
    addScaled(next, -diagonal[steps], current, next);
    if (steps > 0) addScaled(next, -couplings[steps - 1], previous, next);
    couplings[steps] = Math.sqrt(dot(next, next));
    copy(previous, current);
    addScaled(zeros, 1 / couplings[steps++], next, current);
  }

  return {
    start(energies, loads) {
      for (let i = 0; i < length; i++) scales[i] = 1 / Math.sqrt(energies[i]);
      random.bits(signs);
      const size = 1 / Math.sqrt(current.length);
      for (let i = 0; i < current.length; i++) current[i] = (1 - 2 * signs[i]) * size;
      fill(previous, 0);
      const shift = shiftAt(1, energies, loads);
      steps = 0;
      for (let share = Number.POSITIVE_INFINITY; steps < mostSteps; ) {
        step();
        const before = share;
        share = shareAt(shift);
        if (!(before - share > tolerance * share && couplings[steps - 1] > 1e-5)) break;
      }
    },
    of(energies, loads) {
      let share = 1;
      for (let k = 0; k < 20; k++) {
        const before = share;
        share = shareAt(shiftAt(share, energies, loads));
        if (before - share < tolerance * share) break;
      }
      return share;
    },
  };
}
