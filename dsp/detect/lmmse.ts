import type { Memory } from "../memory.ts";
import { createSolver, type Solver } from "../solve/conjugate-gradients.ts";
import { addScaled, dot } from "../vector.ts";
import { gramOf, type Operator } from "./axes.ts";
import { tridiagonalSolver } from "./lanczos.ts";

/** A relative residual, or "auto" for an error far below the detector's own. */
export type Tolerance = number | "auto";

/**
 * δ in the stopping rule e·Me ≤ δσ², where e is the solver's error and M = A^H A + σ². The LMMSE error has covariance
 * σ² M⁻¹, so e raises a symbol's MSE by at most the fraction δ, even if all of e falls on that symbol.
 */
const NOISE_SHARE = 0.05;
/** Above this SNR, e concentrates on the few faded symbols that cause all bit errors, so δ scales as 1/√SNR. */
const HIGH_SNR = 100;
/** Below 0 dB SNR, the solver's error must also be small relative to the estimate itself. */
const ESTIMATE_SHARE = 1e-4;
/** The relative residual that single precision can be trusted to. */
export const RESOLUTION = 1e-6;
/** If refinement changes this fraction of the estimate's energy, the first solve missed a deep fade. */
const DEEP_FADE = 1e-4;

/** The upper limit on e·Me, for symbols received with this mean power. */
export function allowedError(noise: number, power: number): number {
  return NOISE_SHARE * noise * (power > HIGH_SNR * noise ? Math.sqrt((HIGH_SNR * noise) / power) : 1);
}

/** The fields describe the last `solve`. */
export interface LmmseSolver {
  /** Solves (A^H A + noise·I) x = A^H y. */
  solve(x: Float32Array, y: Float32Array, noise: number): void;
  iterations: number;
  /** "imprecise" means that more iterations would not have helped. */
  outcome: "converged" | "unconverged" | "imprecise";
  /** The mean gain of the estimate, the mean of λ/(λ + σ²) over the eigenvalues λ of A^H A. */
  gain: number;
}

export function lmmseSolver(
  memory: Memory,
  system: Operator,
  tolerance: Tolerance,
  maxIterations: number,
): LmmseSolver {
  const { axes: length, floats, forward, adjoint } = system;
  const solver = createSolver(memory, { length, gram: gramOf(memory, system), maxIterations });
  const gainOf = gainEstimator(solver);
  const [matched, correction, misfit] = [length, length, floats].map((size) => memory.floats(size));

  /**
   * Iterative refinement. The rounding error of A^H y scales with y, and swamps a deep fade at high SNR. That of A^H
   * (y - A x) scales only with the noise, so a second solve on the residual doubles the number of correct digits.
   */
  function refine(x: Float32Array, y: Float32Array, noise: number, most: number): void {
    const power = 1 / solver.alphas[0];
    forward(x, misfit);
    addScaled(y, -1, misfit, misfit);
    adjoint(misfit, matched);
    addScaled(matched, -noise, x, matched);
    const rounding = Math.sqrt((power * dot(misfit, misfit)) / dot(matched, matched));
    const residual = RESOLUTION * Math.max(1, Number.isFinite(rounding) ? rounding : 1);
    const error = { most, share: Number.MAX_VALUE };
    solver.solve(correction, matched, noise, { residual, error });
    addScaled(x, 1, correction, x);
    state.iterations += solver.iterations;
    // Above 120 dB SNR, the samples' rounding error is comparable to the noise, and a deep fade amplifies it.
    const isBlurred = noise < RESOLUTION ** 2 * power && dot(correction, correction) > DEEP_FADE * dot(x, x);
    if (isBlurred) state.outcome = "imprecise";
    else if (!solver.reached) state.outcome = "unconverged";
  }

  const state: LmmseSolver = {
    iterations: 0,
    outcome: "converged",
    gain: 1,
    solve(x, y, noise) {
      adjoint(y, matched);
      const error = { most: allowedError(noise, (2 * dot(y, y)) / length), share: ESTIMATE_SHARE };
      solver.solve(x, matched, noise, tolerance === "auto" ? { residual: RESOLUTION, error } : { residual: tolerance });
      state.iterations = solver.iterations;
      state.outcome = solver.reached ? "converged" : "unconverged";
      state.gain = gainOf(noise);
      if (tolerance !== "auto" || !solver.reached || solver.iterations === 0) return;
      if (RESOLUTION ** 2 * dot(matched, matched) > error.most * noise) refine(x, y, noise, error.most);
    },
  };
  return state;
}

/**
 * Estimates the mean gain from the solver's last run.
 *
 * For white symbols b = A^H y has covariance G(G + σ²), with G = A^H A. So x = (G + σ²)⁻¹b has x·x ≈ Σ λ/(λ + σ²), and
 * with z = G⁻¹b, x·z ≈ Σ 1. Their ratio is the gain, exactly so if all λ are equal. The solver's coefficients give
 * G + σ² as a tridiagonal matrix in the Lanczos basis, where x and z cost a few operations an iteration.
 */
function gainEstimator(solver: Solver): (noiseVariance: number) => number {
  const [x, z] = [0, 1].map(() => new Float64Array(solver.alphas.length));
  const solveTridiagonal = tridiagonalSolver(solver);
  return (noiseVariance) => {
    const rows = solveTridiagonal(z, noiseVariance, solver.iterations);
    solveTridiagonal(x, 0, rows);
    let xx = 0;
    let xz = 0;
    for (let k = 0; k < rows; k++) {
      xx += x[k] * x[k];
      xz += x[k] * z[k];
    }
    return xz > 0 ? xx / xz : 1;
  };
}
