import type { JsonObject } from "../../../runtime/block/json.ts";
import { decibels, highest, rounded, significant } from "../levels.ts";

/** The figures of a symmetric cut, from its powers at 0, 1, 2… steps from the peak. What it does not reach is left out. */
export function lobesOf(power: readonly number[], step: number): JsonObject {
  const half = power[0] / 2;
  const below = power.findIndex((value) => value < half);
  if (below < 0) return {};
  // A main lobe's flank is straighter in amplitude than in power or in dB.
  const [inside, edge, outside] = [power[below - 1], half, power[below]].map(Math.sqrt);
  const width_3db = significant(2 * step * (below - 1 + (inside - edge) / (inside - outside)), 6);
  const rise = power.findIndex((value, i) => i > below && value >= power[i - 1]);
  if (rise < 0) return { width_3db };
  const sum = (values: number[]) => values.reduce((a, b) => a + b, 0);
  const [main, sides] = [power.slice(0, rise), power.slice(rise)];
  return {
    width_3db,
    psl_db: rounded(decibels(highest(sides) / power[0]), 3),
    islr_db: rounded(decibels((2 * sum(sides)) / (2 * sum(main) - power[0])), 3),
  };
}
