import { bitsPerSymbol, unitOf } from "./qam.ts";

/** A variance of 0 counts as this, which keeps the LLRs finite. */
const LEAST_VARIANCE = 1e-12;

/** Beside the largest term of a sum, one that is exp(-this) times as large is lost in single precision. */
const NEGLIGIBLE = 20;

/** Writes ln P(b = 0 | x)/P(b = 1 | x) for the bits of symbol i of x, whose error is CN(0, variance). */
export type SoftDemapper = (llrs: Float32Array, x: Float32Array, i: number, variance: number) => void;

/** The level on an axis whose bits are those of `label`, the first in its lowest place. */
function levelOf(label: number, bits: number): number {
  let level = 0;
  for (let b = bits - 1; b >= 0; b--) level = (1 - 2 * ((label >> b) & 1)) * (2 ** (bits - 1 - b) - level);
  return level;
}

/** The even bits depend on the real part alone and the odd ones on the imaginary part, so each axis is summed apart. */
export function softDemapper(order: number, maxLog: boolean): SoftDemapper {
  const slope = (variance: number) => (2 * Math.SQRT2) / Math.max(variance, LEAST_VARIANCE);
  if (order === 2) {
    return (llrs, x, i, variance) => {
      llrs[i] = slope(variance) * (x[2 * i] + x[2 * i + 1]);
    };
  }
  if (order === 4) {
    return (llrs, x, i, variance) => {
      llrs[2 * i] = slope(variance) * x[2 * i];
      llrs[2 * i + 1] = slope(variance) * x[2 * i + 1];
    };
  }
  const bits = bitsPerSymbol(order) / 2;
  const levels = Float64Array.from({ length: 2 ** bits }, (_, label) => unitOf(order) * levelOf(label, bits));
  const metrics = new Float64Array(levels.length);

  /** ln Σ exp(metric) over the levels whose bit b has this value. */
  function logSum(b: number, value: number): number {
    let top = -Infinity;
    for (let m = 0; m < metrics.length; m++) if (((m >> b) & 1) === value && metrics[m] > top) top = metrics[m];
    if (maxLog) return top;
    let sum = 0;
    for (let m = 0; m < metrics.length; m++) {
      if (((m >> b) & 1) === value && metrics[m] >= top - NEGLIGIBLE) sum += Math.exp(metrics[m] - top);
    }
    return top + Math.log(sum);
  }

  return (llrs, x, i, variance) => {
    const precision = 1 / Math.max(variance, LEAST_VARIANCE);
    for (let axis = 0; axis < 2; axis++) {
      // -(x - level)² without the -x² that all levels share
      for (let m = 0; m < levels.length; m++) metrics[m] = precision * levels[m] * (2 * x[2 * i + axis] - levels[m]);
      for (let b = 0; b < bits; b++) llrs[2 * (bits * i + b) + axis] = logSum(b, 0) - logSum(b, 1);
    }
  };
}
