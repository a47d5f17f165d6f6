import type { Memory } from "../memory.ts";
import { addScaled, copy, dot, fill } from "../vector.ts";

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

export function conjugateGradients(memory: Memory, options: SolverOptions): Solver {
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
        addScaled(image, image, shift, direction);
        const curvature = dot(direction, image);
        if (curvature <= 0) break;
        const alpha = energy / curvature;
        addScaled(x, x, alpha, direction);
        addScaled(residual, residual, -alpha, image);
        const before = energy;
        energy = dot(residual, residual);
        const beta = energy / before;
        addScaled(direction, residual, beta, direction);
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
