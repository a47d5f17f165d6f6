import { exceedances, type Histogram, tailLevel } from "../../dsp/statistics/histogram.ts";
import { binomialInterval } from "../../dsp/statistics/interval.ts";
import type { JsonObject } from "../../runtime/block/json.ts";

export interface Peaks {
  frames: number;
  sumDb: number;
  histogram: Histogram;
}

export const BINS_PER_DB = 100;
/** A probability is reported only where this many frames stand behind it. */
export const LEAST_FRAMES = 10;

export function paprResult({ frames, sumDb, histogram }: Peaks): JsonObject {
  const above = exceedances(histogram);
  const [db_at, db_at_low, db_at_high]: JsonObject[] = [{}, {}, {}];
  for (let decade = 1; LEAST_FRAMES * 10 ** decade <= frames; decade++) {
    const { level, low, high } = tailLevel(above, frames, 10 ** decade);
    db_at[`1e-${decade}`] = level / BINS_PER_DB;
    db_at_low[`1e-${decade}`] = low / BINS_PER_DB;
    db_at_high[`1e-${decade}`] = high / BINS_PER_DB;
  }
  // Of a stretch of levels that the same frames exceed, only the ends are listed.
  const isCorner = (bin: number) => above[bin] !== above[bin + 1] || (bin > 0 && above[bin] !== above[bin - 1]);
  const bins = [...above.keys()].filter((bin) => above[bin] >= LEAST_FRAMES && isCorner(bin));
  const intervals = bins.map((bin) => binomialInterval(above[bin], frames));
  const ccdf = {
    db: bins.map((bin) => bin / BINS_PER_DB),
    probability: bins.map((bin) => above[bin] / frames),
    low: intervals.map(({ low }) => low),
    high: intervals.map(({ high }) => high),
  };
  return { ...(frames > 0 && { mean_db: sumDb / frames }), db_at, db_at_low, db_at_high, ccdf };
}
