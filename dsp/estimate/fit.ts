// The gains and Doppler shifts of paths at given delays, by damped Gauss-Newton steps on all of them at once.
import { multiplyEach } from "../detect/axes.ts";
import type { Memory } from "../memory.ts";
import { fillTone } from "../oscillator.ts";
import { addScaled, copy, dot, fill, multiplier, scaleComplex } from "../vector.ts";
import { solveSymmetric } from "./cholesky.ts";
import type { Echoes, Grid } from "./grid.ts";

const MOST_STEPS = 12;
/** Steps end once one promises less than this share of the residual's energy in one sample. */
const SETTLED = 0.05;
/** Levenberg and Marquardt's damping starts just above the rounding of the products, and grows when a step fails. */
const [LEAST_DAMPING, DAMPING_GROWTH] = [1e-5, 30];

/** Each path's unknowns: its gain's two parts at the middle of the frame, and its shift in cycles a sample. */
export const UNKNOWNS = 3;

export interface Fit {
  /** Each path's echo. */
  readonly steps: Int32Array;
  readonly values: Float64Array;
  /** y less the paths, as of the last call. */
  readonly residual: Float32Array;
  /** Gives the energy of the residual that the first `count` paths leave. */
  cost(y: Float32Array, count: number): number;
  /** Lowers that energy, and gives it. */
  refine(y: Float32Array, count: number): number;
}

export function createFit(memory: Memory, { received, maxDoppler }: Grid, echoes: Echoes, mostPaths: number): Fit {
  const most = UNKNOWNS * mostPaths;
  const vector = () => memory.floats(2 * received);
  /** The model's derivative by each unknown. */
  const columns = Array.from({ length: most }, vector);
  const [residual, turns] = [vector(), vector()];
  const ramp = vector();
  for (let i = 0; i < ramp.length; i++) ramp[i] = 2 * Math.PI * ((i >> 1) - received / 2);
  const [values, before, gradient, change] = [0, 1, 2, 3].map(() => new Float64Array(most));
  const [gram, damped] = [0, 1].map(() => new Float64Array(most * most));
  const steps = new Int32Array(mostPaths);
  const multiply = multiplier(memory);

  function cost(y: Float32Array, count: number): number {
    copy(residual, y);
    for (let i = 0; i < UNKNOWNS * count; i += UNKNOWNS) {
      fillTone(turns, values[i + 2], received / 2);
      multiply(columns[i], echoes.at[steps[i / UNKNOWNS]], turns);
      scaleComplex(columns[i + 1], columns[i], 0, 1);
      addScaled(residual, residual, -values[i], columns[i]);
      addScaled(residual, residual, -values[i + 1], columns[i + 1]);
    }
    return dot(residual, residual);
  }

  function linearise(size: number): void {
    for (let i = 0; i < size; i += UNKNOWNS) {
      const slope = columns[i + 2];
      scaleComplex(slope, columns[i], -values[i + 1], values[i]);
      multiplyEach(slope, slope, ramp);
      // A shift that presses against the edge of the range stays there.
      if (Math.abs(values[i + 2]) >= maxDoppler && values[i + 2] * dot(slope, residual) >= 0) fill(slope, 0);
    }
    for (let i = 0; i < size; i++) {
      for (let j = 0; j <= i; j++) gram[i * size + j] = dot(columns[i], columns[j]);
      gradient[i] = dot(columns[i], residual);
      before[i] = values[i];
    }
  }

  /** Takes a step from `before`, and gives the fall in cost that the linear model promises. */
  function advance(size: number, damping: number): number {
    for (let i = 0; i < size * size; i++) damped[i] = gram[i];
    for (let i = 0; i < size; i++) damped[i * size + i] *= 1 + damping;
    change.set(gradient);
    solveSymmetric(damped, change, size);
    let promised = 0;
    for (let i = 0; i < size; i++) {
      promised += change[i] * gradient[i];
      values[i] = before[i] + change[i];
      if (i % UNKNOWNS === 2) values[i] = Math.max(-maxDoppler, Math.min(maxDoppler, values[i]));
    }
    return promised;
  }

  function refine(y: Float32Array, count: number): number {
    const size = UNKNOWNS * count;
    let least = cost(y, count);
    let damping = LEAST_DAMPING;
    let moved = true;
    for (let step = 0; step < MOST_STEPS; step++) {
      if (moved) linearise(size);
      const promised = advance(size, damping);
      const reached = cost(y, count);
      moved = reached < least;
      if (moved) least = reached;
      if (promised <= (SETTLED * least) / received) break;
      damping = moved ? Math.max(LEAST_DAMPING, damping / Math.sqrt(DAMPING_GROWTH)) : damping * DAMPING_GROWTH;
    }
    if (moved) return least;
    for (let i = 0; i < size; i++) values[i] = before[i];
    return cost(y, count);
  }

  return { steps, values, residual, cost, refine };
}
