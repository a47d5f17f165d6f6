// OFDM with index modulation (OFDM-IM). In each subblock of n subcarriers, the first bits choose k that are active, and
// the rest are the QAM symbols on those.
import { defineBlock } from "chirpflow";
import { qamDemap, qamMap, scale } from "chirpflow/dsp";

const params = {
  n: { type: "integer", minimum: 2, maximum: 16, default: 4, description: "Subcarriers in a subblock." },
  k: { type: "integer", minimum: 1, default: 2, description: "Active subcarriers in a subblock." },
  order: { type: "integer", enum: [2, 4, 16, 64], default: 4, description: "Points in the constellation." },
} as const;

type Sizes = { n: number; k: number; order: number };

const check = ({ n, k }: Sizes) => [k > n && { param: "k", message: `k ${k} is more than n ${n}`, fix: "lower k" }];

function layout({ n, k, order }: Sizes) {
  const subcarriers = [...Array(n).keys()];
  const all = [...Array(2 ** n).keys()].map((mask) => subcarriers.filter((i) => (mask >> i) & 1));
  const patterns = all.filter((active) => active.length === k);
  const [indexBits, width] = [Math.floor(Math.log2(patterns.length)), Math.log2(order)];
  // The gain gives a mean energy of 1 per subcarrier, as plain OFDM has.
  const gain = Math.sqrt(n / k);
  return { patterns: patterns.slice(0, 2 ** indexBits), indexBits, width, bits: indexBits + k * width, gain };
}

export const imMap = defineBlock({
  name: "im_map",
  summary: "Maps bits to subblocks in which k of n subcarriers are active.",
  params,
  inputs: { in: "bits" },
  outputs: { out: "complex" },
  check,
  accepts: (sizes) => ({ in: { multipleOf: layout(sizes).bits } }),
  sizes: (sizes, inputs) => ({ out: (inputs.in / layout(sizes).bits) * sizes.n }),
  create({ n, k, order }, { memory }) {
    const { patterns, indexBits, bits, gain } = layout({ n, k, order });
    const symbols = memory.floats(2 * k);
    return {
      work({ in: data }, { out }) {
        out.fill(0);
        for (let at = 0, first = 0; at < data.length; at += bits, first += n) {
          const index = data.subarray(at, at + indexBits).reduce((sum, bit) => 2 * sum + bit, 0);
          qamMap(data.subarray(at + indexBits, at + bits), order, symbols);
          for (const [s, i] of patterns[index].entries()) out.set(symbols.subarray(2 * s, 2 * s + 2), 2 * (first + i));
        }
        scale(out, gain, out);
      },
    };
  },
});

export const imDemap = defineBlock({
  name: "im_demap",
  summary: "Finds each subblock's bits by maximum likelihood, from equalised subcarriers and their noise variances.",
  params,
  inputs: { in: "complex", variance: "real?" },
  outputs: { out: "bits" },
  check,
  accepts: ({ n }) => ({ in: { multipleOf: n }, variance: { multipleOf: n } }),
  sizes: (sizes, inputs) => ({ out: (inputs.in / sizes.n) * layout(sizes).bits }),
  create({ n, k, order }) {
    const { patterns, indexBits, width, bits, gain } = layout({ n, k, order });
    return {
      work({ in: received, variance }, { out }) {
        const y = scale(received, 1 / gain);
        const decided = qamDemap(y, order);
        const s = qamMap(decided, order);
        // (|y|² - |y - s|²)/variance: how much likelier subcarrier i is to be active than idle.
        const part = (j: number) => s[j] * (2 * y[j] - s[j]);
        const evidence = (i: number) => (part(2 * i) + part(2 * i + 1)) / Math.max(variance?.[i] ?? 1, 1e-12);
        for (let at = 0, first = 0; at < out.length; at += bits, first += n) {
          const scores = patterns.map((active) => active.reduce((sum, i) => sum + evidence(first + i), 0));
          const index = scores.indexOf(Math.max(...scores));
          for (let b = 0; b < indexBits; b++) out[at + b] = (index >> (indexBits - 1 - b)) & 1;
          for (const [j, i] of patterns[index].entries()) {
            out.set(decided.subarray(width * (first + i), width * (first + i + 1)), at + indexBits + width * j);
          }
        }
      },
    };
  },
});

const THRESHOLDS = Array.from({ length: 20 }, (_, t) => (t + 1) / 10);

type Counts = { subcarriers: number; errors: number[] };
const nothing = (): Counts => ({ subcarriers: 0, errors: THRESHOLDS.map(() => 0) });

export const activityErrors = defineBlock({
  name: "activity_errors",
  summary: "Measures how often an energy threshold takes an idle subcarrier for an active one, or the reverse.",
  inputs: { sent: "complex", received: "complex" },
  create() {
    let counts = nothing();
    return {
      work({ sent: x, received: y }) {
        for (let i = 0; i < x.length; i += 2, counts.subcarriers++) {
          const [isActive, energy] = [x[i] !== 0 || x[i + 1] !== 0, y[i] ** 2 + y[i + 1] ** 2];
          for (let t = 0; t < THRESHOLDS.length; t++) if (energy > THRESHOLDS[t] !== isActive) counts.errors[t]++;
        }
      },
      collect() {
        const done = counts;
        counts = nothing();
        return done;
      },
    };
  },
  measure: {
    merge: (a: Counts, b: Counts) => ({
      subcarriers: a.subcarriers + b.subcarriers,
      errors: a.errors.map((count, t) => count + b.errors[t]),
    }),
    // The report draws a field of this shape as a curve.
    result: ({ subcarriers, errors }: Counts) => ({
      by_threshold: {
        x: { label: "Energy threshold", values: THRESHOLDS },
        y: { label: "Activity error rate", log: true, values: errors.map((count) => count / Math.max(1, subcarriers)) },
      },
    }),
    display: {
      figures: { activity: { shape: "curve", field: "by_threshold", title: "Energy detection of active subcarriers" } },
    },
    fields: { by_threshold: "The share of subcarriers that are misjudged, for each threshold on |y|²." },
  },
});
