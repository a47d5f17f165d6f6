import { type ErrorTally, errorRateInterval } from "../../dsp/statistics/error-rate.ts";

/** The share of trials that a tally counted, as the field `name`, with its 95% interval over frames. Nothing with no trials. */
export function rateFields(name: string, tally: ErrorTally): Record<string, number> {
  if (tally.bits === 0) return {};
  const { low, high } = errorRateInterval(tally);
  return { [name]: tally.errors / tally.bits, [`${name}_low`]: low, [`${name}_high`]: high };
}
