import { betaQuantile, binomialInterval, type Interval, TAIL } from "./interval.ts";

/** Sums over frames, each with e errors in b bits. */
export interface ErrorTally {
  frames: number;
  frameErrors: number;
  bits: number;
  errors: number;
  /** Σe², Σeb and Σb². */
  ee: number;
  eb: number;
  bb: number;
  /** The least and the greatest e/b. */
  best: number;
  worst: number;
}

/** With this many frame errors or fewer, the observed best and worst frames are not trusted as bounds. */
const FEW = 4;

export function emptyTally(): ErrorTally {
  return { frames: 0, frameErrors: 0, bits: 0, errors: 0, ee: 0, eb: 0, bb: 0, best: 1, worst: 0 };
}

export function tallyFrame(tally: ErrorTally, errors: number, bits: number): void {
  tally.frames++;
  if (errors > 0) tally.frameErrors++;
  tally.bits += bits;
  tally.errors += errors;
  tally.ee += errors * errors;
  tally.eb += errors * bits;
  tally.bb += bits * bits;
  tally.best = Math.min(tally.best, errors / bits);
  tally.worst = Math.max(tally.worst, errors / bits);
}

export function mergeTallies(a: ErrorTally, b: ErrorTally): ErrorTally {
  return {
    frames: a.frames + b.frames,
    frameErrors: a.frameErrors + b.frameErrors,
    bits: a.bits + b.bits,
    errors: a.errors + b.errors,
    ee: a.ee + b.ee,
    eb: a.eb + b.eb,
    bb: a.bb + b.bb,
    best: Math.min(a.best, b.best),
    worst: Math.max(a.worst, b.worst),
  };
}

/** A 95% interval for the bit error rate, with frames as the samples. docs/statistics.md explains it. */
export function errorRateInterval(tally: ErrorTally): Interval {
  if (tally.frames === 0) return { low: 0, high: 1 };
  const independent = binomialInterval(tally.errors, tally.bits);
  const trust = Math.max(0, 1 - FEW / tally.frameErrors);
  return {
    low: Math.min(independent.low, boundWithGuard(tally, tally.best * trust, TAIL)),
    high: Math.max(independent.high, boundWithGuard(tally, tally.worst ** trust, 1 - TAIL)),
  };
}

/**
 * Adds one frame whose error rate is `guard`. Gives a quantile of the beta distribution that has the mean
 * and the variance of the error rate when the frames get uniform Dirichlet weights.
 */
function boundWithGuard(tally: ErrorTally, guard: number, probability: number): number {
  const sums = { ...tally };
  const frameBits = tally.bb / tally.bits;
  tallyFrame(sums, guard * frameBits, frameBits);
  const { frames, bits, errors, ee, eb, bb } = sums;
  const mean = errors / bits;
  if (mean === 0 || mean === 1) return mean;
  const scatter = Math.max(0, ee - 2 * mean * eb + mean ** 2 * bb);
  const variance = (scatter / bits ** 2) * (frames / (frames + 1));
  // The effective number of independent bits, which is never taken to be more than there are.
  const size = Math.min((mean * (1 - mean)) / variance - 1, bits);
  return betaQuantile(probability, mean * size, (1 - mean) * size);
}
