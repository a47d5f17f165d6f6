import { leastSquares, type Schedule } from "../solve/least-squares.ts";
import { DELAY, DOPPLER, type EchoModel, IM, RE, UNKNOWNS } from "./echo-model.ts";
import type { Echo } from "./spectra.ts";

const [LEAST_DAMPING, FIRST_DAMPING, MOST_DAMPING] = [1e-6, 1e-3, 1e3];

const SCHEDULE: Schedule = {
  mostSteps: 40,
  // A step that would gain less than this share of N0 moves the estimates by under a twentieth of their deviation.
  settled: 1e-3,
  triesLastStep: false,
  firstDamping: FIRST_DAMPING,
  nextDamping(damping, lowered) {
    const next = lowered ? Math.max(LEAST_DAMPING, damping / 10) : Math.max(FIRST_DAMPING, damping) * 10;
    return next <= MOST_DAMPING ? next : Infinity;
  },
};

/**
 * Least squares over all the echoes' gains, delays and Doppler shifts at once. In white Gaussian noise that is maximum
 * likelihood. Fitting them in turn would converge slowly where two echoes overlap.
 */
export function createFit(model: EchoModel, residual: Float32Array) {
  const { derivatives } = model;
  const values = new Float64Array(derivatives.length);

  function echoesOf(n: number): Echo[] {
    const echoes = [];
    for (let i = 0; i < n; i += UNKNOWNS) {
      echoes.push({ delay: values[i + DELAY], doppler: values[i + DOPPLER], re: values[i + RE], im: values[i + IM] });
    }
    return echoes;
  }

  function cost(y: Float32Array, n: number): number {
    const echoes = echoesOf(n);
    model.place(echoes);
    return model.subtract(residual, y, echoes);
  }

  const minimise = leastSquares({ values, residual, derivatives, cost }, SCHEDULE);

  /** Leaves in `residual` what the fitted echoes leave of y, and gives its energy as `left`. */
  return (y: Float32Array, start: Echo[]): { echoes: Echo[]; left: number } => {
    for (const [i, { re, im, delay, doppler }] of start.entries()) values.set([re, im, delay, doppler], UNKNOWNS * i);
    const left = minimise(y, UNKNOWNS * start.length);
    return { echoes: echoesOf(UNKNOWNS * start.length), left };
  };
}
