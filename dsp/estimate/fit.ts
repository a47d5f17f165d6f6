// The gains and Doppler shifts of paths at given delays, by damped Gauss-Newton steps on all of them at once.
import { multiplyEach } from "../detect/axes.ts";
import type { Memory } from "../memory.ts";
import { fillTone } from "../oscillator.ts";
import { leastSquares, type Schedule } from "../solve/least-squares.ts";
import { addScaled, copy, dot, fill, multiply, scaleComplex } from "../vector.ts";
import type { Echoes, Grid } from "./grid.ts";

/** The damping starts just above the rounding of the products, and grows when a step fails. */
const [LEAST_DAMPING, DAMPING_GROWTH] = [1e-5, 30];

const SCHEDULE: Schedule = {
  mostSteps: 12,
  settled: 0.05,
  triesLastStep: true,
  firstDamping: LEAST_DAMPING,
  nextDamping: (damping, lowered) =>
    lowered ? Math.max(LEAST_DAMPING, damping / Math.sqrt(DAMPING_GROWTH)) : damping * DAMPING_GROWTH,
};

/** Each path's unknowns: its gain's two parts at the middle of the frame, and its shift in cycles per sample. */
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
  const values = new Float64Array(most);
  const steps = new Int32Array(mostPaths);

  function cost(y: Float32Array, count: number): number {
    copy(residual, y);
    for (let i = 0; i < UNKNOWNS * count; i += UNKNOWNS) {
      fillTone(turns, values[i + 2], received / 2);
      multiply(echoes.at[steps[i / UNKNOWNS]], turns, columns[i]);
      scaleComplex(columns[i], 0, 1, columns[i + 1]);
      addScaled(residual, -values[i], columns[i], residual);
      addScaled(residual, -values[i + 1], columns[i + 1], residual);
    }
    return dot(residual, residual);
  }

  function differentiate(size: number): void {
    for (let i = 0; i < size; i += UNKNOWNS) {
      const slope = columns[i + 2];
      scaleComplex(columns[i], -values[i + 1], values[i], slope);
      multiplyEach(slope, slope, ramp);
      // A shift that presses against the edge of the range stays there.
      if (Math.abs(values[i + 2]) >= maxDoppler && values[i + 2] * dot(slope, residual) >= 0) fill(slope, 0);
    }
  }

  function confinedCost(y: Float32Array, size: number): number {
    for (let i = 2; i < size; i += UNKNOWNS) values[i] = Math.max(-maxDoppler, Math.min(maxDoppler, values[i]));
    return cost(y, size / UNKNOWNS);
  }

  const minimise = leastSquares(
    { values, residual, derivatives: columns, cost: confinedCost, differentiate },
    SCHEDULE,
  );
  return { steps, values, residual, cost, refine: (y, count) => minimise(y, UNKNOWNS * count) };
}
