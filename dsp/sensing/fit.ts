import { dot } from "../vector.ts";
import { factorise, solve } from "./cholesky.ts";
import { DELAY, DOPPLER, type EchoModel, IM, RE, UNKNOWNS } from "./echo-model.ts";
import type { Echo } from "./spectra.ts";

const MOST_STEPS = 40;
/** A step that would gain less than this share of N0 moves the estimates by under a twentieth of their deviation. */
const SETTLED = 1e-3;
const [LEAST_DAMPING, FIRST_DAMPING, MOST_DAMPING] = [1e-6, 1e-3, 1e3];

/**
 * Least squares over all the echoes' gains, delays and shifts at once, by Levenberg and Marquardt's method. In white
 * Gaussian noise that is maximum likelihood. Fitting them in turn would crawl where two echoes overlap.
 */
export function createFit(model: EchoModel, residual: Float32Array) {
  const most = model.derivatives.length;
  const [gram, lower] = [0, 1].map(() => new Float64Array(most * most));
  const [slope, step] = [0, 1].map(() => new Float64Array(most));

  const stepped = ({ re, im, delay, doppler }: Echo, i: number): Echo => ({
    delay: delay + step[UNKNOWNS * i + DELAY],
    doppler: doppler + step[UNKNOWNS * i + DOPPLER],
    re: re + step[UNKNOWNS * i + RE],
    im: im + step[UNKNOWNS * i + IM],
  });

  /** Leaves in `residual` what the fitted echoes leave of y, and gives its energy as `left`. */
  return (y: Float32Array, start: Echo[]): { echoes: Echo[]; left: number } => {
    const n = UNKNOWNS * start.length;
    const misfit = (echoes: Echo[]) => {
      model.place(echoes);
      return model.subtract(residual, y, echoes);
    };
    let [echoes, left, damping, placed] = [start, misfit(start), FIRST_DAMPING, true];
    for (let steps = 0; steps < MOST_STEPS && damping <= MOST_DAMPING; steps++) {
      if (placed) {
        model.gram(gram, n);
        for (let i = 0; i < n; i++) slope[i] = dot(model.derivatives[i], residual);
      }
      if (!factorise(lower, gram, n, damping)) break;
      solve(step, lower, slope, n);
      let gain = 0;
      for (let i = 0; i < n; i++) gain += step[i] * slope[i];
      if (gain <= (SETTLED * left) / (y.length / 2)) break;
      const trial = echoes.map(stepped);
      const tried = misfit(trial);
      placed = tried < left;
      if (placed) [echoes, left] = [trial, tried];
      damping = placed ? Math.max(LEAST_DAMPING, damping / 10) : Math.max(FIRST_DAMPING, damping) * 10;
    }
    if (!placed) misfit(echoes);
    return { echoes, left };
  };
}
