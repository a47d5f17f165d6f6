import { kernels } from "../../dsp/kernels.ts";
import { mergeHistograms, sparseHistogram } from "../../dsp/statistics/histogram.ts";
import { defineBlock } from "../../runtime/block/define.ts";
import { reviewFrameLength } from "./frame-length.ts";
import { BINS_PER_DB, LEAST_FRAMES, type Peaks, paprResult } from "./papr-result.ts";

/** In bins. Keeps rounding from lifting an exact level, such as a constant envelope's 0 dB, into the next bin. */
const SLACK = 1e-3;

export const papr = defineBlock({
  name: "papr",
  summary: "Measures the CCDF of the frames' peak-to-average power ratio (PAPR).",
  help: `\`PAPR = max |x[n]|² / mean |x[n]|²\`, both taken in each frame over \`length\` samples from \`start\`. Nothing is
interpolated, so oversample the waveform to see the peaks between its samples. Levels are rounded up to 0.01 dB.
A point of the CCDF is reported only if at least ${LEAST_FRAMES} frames exceed its level: \`db_at["1e-3"]\` needs ${LEAST_FRAMES},000 frames.`,
  params: {
    start: { type: "integer", minimum: 0, default: 0, description: "The first sample of each frame to measure." },
    length: {
      type: "integer",
      minimum: 1,
      optional: true,
      description: "The number of samples to measure. By default, the rest of the frame.",
    },
  },
  inputs: { in: "complex" },
  review: ({ start, length }, { inputs: { in: wire }, ...around }) => [
    length === undefined && reviewFrameLength("the PAPR", wire.items, around),
    start >= wire.items
      ? {
          param: "start",
          message: `start ${start} is past the end of a frame of ${wire.items} samples`,
          fix: `make start less than ${wire.items}`,
        }
      : start + (length ?? 0) > wire.items && {
          param: "length",
          message: `start ${start} and length ${length} reach past the end of a frame of ${wire.items} samples`,
          fix: `make length at most ${wire.items - start}`,
        },
  ],
  create({ start, length = Infinity }, { inputs }) {
    // The ratio cannot be more than the number of samples.
    const counts = new Uint32Array(Math.ceil(BINS_PER_DB * 10 * Math.log10(inputs.in.items)) + 2);
    const sums = { frames: 0, sumDb: 0 };
    return {
      work({ in: x }) {
        const samples = Math.min(length, x.length / 2 - start);
        if (samples <= 0) return;
        const db = 10 * Math.log10(kernels.peakToAverage(x.byteOffset + 8 * start, 2 * samples));
        if (!Number.isFinite(db)) throw undefinedRatio(x.subarray(2 * start, 2 * (start + samples)), start);
        counts[Math.max(0, Math.ceil(BINS_PER_DB * db - SLACK))]++;
        sums.frames++;
        sums.sumDb += db;
      },
      collect() {
        const done = { ...sums, histogram: sparseHistogram(counts) };
        counts.fill(0);
        sums.frames = sums.sumDb = 0;
        return done;
      },
    };
  },
  measure: {
    merge: (a: Peaks, b: Peaks) => ({
      frames: a.frames + b.frames,
      sumDb: a.sumDb + b.sumDb,
      histogram: mergeHistograms(a.histogram, b.histogram),
    }),
    result: paprResult,
    fields: {
      mean_db: "The mean of the frames' PAPR in dB.",
      db_at: 'By decade ("1e-1", "1e-2", …), the PAPR in dB at that value of the CCDF.',
      db_at_low: "The lower ends of the 95% confidence intervals of `db_at`.",
      db_at_high: "The upper ends of the 95% confidence intervals of `db_at`.",
      ccdf: "The CCDF, as lists: levels `db`, the `probability` of exceeding each, and its 95% interval from `low` to `high`.",
    },
    display: {
      quantities: {
        mean_db: { label: "mean PAPR", unit: "dB", format: ".2f" },
        "db_at.*": { label: "PAPR at CCDF *", unit: "dB", title: "Peak-to-average power ratio", format: ".2f" },
        "ccdf.db": { label: "PAPR level", unit: "dB" },
        "ccdf.probability": { label: "CCDF, Pr(PAPR > level)" },
      },
      columns: [
        "mean_db",
        // Papers quote the level at 1e-3; a shorter run gives the deepest decade that it supports.
        ["db_at.1e-3", "db_at.1e-2", "db_at.1e-1"],
      ],
      figures: {
        papr: {
          shape: "ccdf",
          field: "ccdf",
          title: "Peak-to-average power ratio",
          caption: `The probability that a frame's PAPR exceeds each level. A curve ends where fewer than ${LEAST_FRAMES} frames do.`,
        },
      },
      csv: { papr_ccdf: { field: "ccdf", columns: ["db", "probability", "low", "high"] } },
    },
  },
});

function undefinedRatio(x: Float32Array, start: number): Error {
  const cause = x.every((value) => value === 0) ? "are all zero" : "have a power that single precision cannot hold";
  return new Error(`the PAPR is undefined, because samples ${start} to ${start + x.length / 2 - 1} ${cause}`);
}
