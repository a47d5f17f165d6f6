import { type ErrorTally, errorRateInterval } from "../../dsp/statistics/error-rate.ts";

/** Stands for no power at all, whose level JSON cannot hold. */
export const SILENCE_DB = -300;

export function decibels(powerRatio: number, floor = SILENCE_DB): number {
  return Math.max(floor, 10 * Math.log10(powerRatio));
}

/** Never gives -0, which would come back from JSON as another value. */
export function rounded(value: number, decimals: number): number {
  return Math.round(value * 10 ** decimals) / 10 ** decimals + 0;
}

export function significant(value: number, digits = 4): number {
  return Number(value.toPrecision(digits));
}

export function highest(values: readonly number[]): number {
  return values.reduce((a, b) => Math.max(a, b));
}

/** The share of trials that a tally counted, as the field `name`, with its 95% interval over frames. Nothing with no trials. */
export function rateFields(name: string, tally: ErrorTally): Record<string, number> {
  if (tally.bits === 0) return {};
  const { low, high } = errorRateInterval(tally);
  return { [name]: tally.errors / tally.bits, [`${name}_low`]: low, [`${name}_high`]: high };
}
