import { createArena, type Memory } from "../memory.ts";
import { checkCount, checkFloats, checkRange } from "../operands.ts";
import { addScaled, copy, dot, fill, outputFor, scale } from "../vector.ts";

export interface SolverOptions {
  /** Floats in a vector. */
  length: number;
  /** y = G x, where G is symmetric and positive semidefinite under the real inner product. */
  gram(y: Float32Array, x: Float32Array): void;
  maxIterations: number;
  /** Sees the residual with which iteration k starts. */
  onResidual?(k: number, residual: Float32Array, energy: number): void;
}

/** A solve of M x = b ends when it reaches `residual`, or both of the bounds on its error e. */
export interface Goal {
  /** The residual's norm, relative to that of b. */
  residual: number;
  /** The most that e·Me may be, and the most as a share of x·Mx. They count only with a shift above 0. */
  error?: { most: number; share: number };
}

/** The fields describe the last `solve`. */
export interface Solver {
  /** Solves (G + shift·I) x = b, starting from 0. If b is not finite, neither is x. */
  solve(x: Float32Array, b: Float32Array, shift: number, goal: Goal): void;
  iterations: number;
  /** Which part of the goal it reached, if any. */
  reached?: keyof Goal;
  /** Each iteration's step length α, and the ratio β of the residual's energy after it to that before. */
  readonly alphas: Float64Array;
  readonly betas: Float64Array;
}

/**
 * A small residual r says little of the error e where M has small eigenvalues. But if none lies below `least`, the
 * Gauss-Radau rule bounds it: e·Me ≤ γ r·r, where γ starts at 1/least. This gives γ after an iteration.
 */
export function nextBound(gamma: number, alpha: number, beta: number, least: number): number {
  // Rounding can leave γ at or below α, where only the first bound holds.
  return gamma > alpha ? (gamma - alpha) / (least * (gamma - alpha) + beta) : 1 / least;
}

export function createSolver(memory: Memory, options: SolverOptions): Solver {
  const { length, gram, maxIterations, onResidual } = options;
  const [residual, direction, image] = [memory.floats(length), memory.floats(length), memory.floats(length)];
  const solver: Solver = {
    iterations: 0,
    alphas: new Float64Array(maxIterations),
    betas: new Float64Array(maxIterations),
    solve(x, b, shift, goal) {
      let energy = dot(b, b);
      const target = goal.residual ** 2 * energy;
      const error = shift > 0 ? goal.error : undefined;
      let gamma = 1 / shift;
      let solved = 0;
      fill(x, Number.isFinite(energy) ? 0 : Number.NaN);
      copy(residual, b);
      copy(direction, b);
      solver.reached = undefined;
      let k = 0;
      for (; Number.isFinite(energy); k++) {
        if (error && gamma * energy <= Math.min(error.most, error.share * solved)) solver.reached = "error";
        else if (energy <= target) solver.reached = "residual";
        if (solver.reached || k === maxIterations) break;
        onResidual?.(k, residual, energy);
        gram(image, direction);
        addScaled(image, shift, direction, image);
        const curvature = dot(direction, image);
        if (curvature <= 0) break;
        const alpha = energy / curvature;
        addScaled(x, alpha, direction, x);
        addScaled(residual, -alpha, image, residual);
        const before = energy;
        energy = dot(residual, residual);
        const beta = energy / before;
        addScaled(residual, beta, direction, direction);
        solver.alphas[k] = alpha;
        solver.betas[k] = beta;
        solved += alpha * before;
        gamma = nextBound(gamma, alpha, beta, shift);
      }
      solver.iterations = k;
    },
  };
  return solver;
}

export interface ConjugateGradientOptions {
  /** Added to the diagonal of G, as the noise variance is for LMMSE. By default 0. */
  shift?: number;
  /** The residual's norm at which to stop, relative to that of b. By default 1e-5. */
  tolerance?: number;
  /** By default 1,000. */
  maxIterations?: number;
}

/**
 * Solves (G + shift·I) x = b, starting from 0. `apply(x, y)` must write G x into y, for a G that is Hermitian and
 * positive semidefinite.
 */
export function conjugateGradients(
  apply: (x: Float32Array, y: Float32Array) => void,
  b: Float32Array,
  options: ConjugateGradientOptions = {},
  out?: Float32Array,
): { x: Float32Array; iterations: number; converged: boolean } {
  const who = "conjugateGradients";
  const { shift = 0, tolerance = 1e-5, maxIterations = 1000, ...others } = options;
  const [unknown] = Object.keys(others);
  if (unknown !== undefined) {
    throw new TypeError(
      `${who}: its third argument has the options shift, tolerance and maxIterations, not ${unknown}`,
    );
  }
  if (typeof apply !== "function")
    throw new TypeError(`${who}: apply must be a function (x, y) that writes G x into y`);
  checkFloats(who, "b", b);
  checkRange(who, "shift", shift, shift >= 0, "0 or more");
  checkRange(who, "tolerance", tolerance, tolerance >= 0 && tolerance < 1, "from 0 to below 1");
  checkCount(who, "maxIterations", maxIterations);
  const x = outputFor(who, b, out);
  const arena = createArena();
  try {
    const { length } = b;
    const solver = createSolver(arena, { length, gram: (y, v) => apply(v, y), maxIterations });
    // A power of two brings b near 1 with no rounding, so that its energy stays within single precision.
    const peak = b.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    const unit = 2 ** Math.max(-126, Math.min(126, Math.round(Math.log2(peak))));
    const [right, solution] = [scale(b, 1 / unit, arena.floats(length)), arena.floats(length)];
    solver.solve(solution, right, shift, { residual: tolerance });
    return { x: scale(solution, unit, x), iterations: solver.iterations, converged: solver.reached !== undefined };
  } finally {
    arena.release();
  }
}
