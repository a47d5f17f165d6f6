import { fill } from "../../dsp/vector.ts";
import { defineBlock, type Findings } from "../../runtime/block/define.ts";
import type { GraphBlock } from "../../runtime/block/graph.ts";
import { dataPositions } from "../framing/place.ts";
import { type Candidates, candidatesOf, writeIndex } from "./candidates.ts";
import { CHIRP_SET, type ChirpSet, checkChirpSet, indexBits, indexSymbols, reviewFactors } from "./params.ts";

/** Keeps a weight finite where a detector reports no error at all. */
const LEAST_VARIANCE = 1e-12;

export const removeChirp = defineBlock({
  name: "remove_chirp",
  summary:
    "Undoes `select_chirp` at the receiver: decodes the side information and removes the chosen chirp from the data.",
  help: `Place it after a linear detector or receiver, which does not need to know the chirp, and give it the same
parameters as \`select_chirp\`. It picks the codeword c that maximises \`Σ Re(conj(c) · x) / variance\` over the index
symbols. It then drops those symbols and multiplies the data by the conjugate of that candidate's chirp. An index
error corrupts the whole frame.

Connect the detector's \`variance\` if it differs between symbols, as after \`one_tap\`. The output \`variance\` then
holds the data symbols' variances. If it is not connected, the index symbols are weighted equally, and the output
\`variance\` is their mean square error, or 1 if there are no index symbols.`,
  params: CHIRP_SET,
  inputs: { in: "complex", variance: "real?" },
  outputs: { out: "complex", variance: "real", index: "bits" },
  wholeFrames: true,
  check: (set) => checkChirpSet(set),
  accepts: (set) => ({ in: { atLeast: indexSymbols(set) + 1 } }),
  sizes(set, inputs) {
    const data = inputs.in - indexSymbols(set);
    return { out: data, variance: data, index: indexBits(set) };
  },
  review: (set, { inputs, upstream }) => [
    ...reviewFactors(set, inputs.in.items),
    ...reviewLink(set, upstream),
    inputs.variance !== undefined &&
      inputs.variance.items !== inputs.in.items && {
        message: `it gets ${inputs.variance.items} variances for ${inputs.in.items} symbols`,
        fix: "connect the variance of the detector that gives the symbols",
      },
  ],
  create(set, { inputs, memory }) {
    const candidates = candidatesOf(set, inputs.in.items, memory);
    const { marked, data, factors } = candidates;
    return {
      work({ in: x, variance: given }, { out: y, variance, index }) {
        const chosen = likeliest(candidates, x, given);
        const factor = factors[chosen];
        for (let i = 0; i < data.length; i++) {
          const at = 2 * data[i];
          y[2 * i] = x[at] * factor[at] + x[at + 1] * factor[at + 1];
          y[2 * i + 1] = x[at + 1] * factor[at] - x[at] * factor[at + 1];
        }
        if (given) for (let i = 0; i < data.length; i++) variance[i] = given[data[i]];
        else fill(variance, meanSquareError(marked, x, factor));
        writeIndex(index, chosen);
      },
    };
  },
});

function likeliest({ marked, factors }: Candidates, x: Float32Array, variance?: Float32Array): number {
  let best = 0;
  let highest = -Infinity;
  for (let u = 0; u < factors.length; u++) {
    const word = factors[u];
    let score = 0;
    for (const i of marked) {
      const match = x[2 * i] * word[2 * i] + x[2 * i + 1] * word[2 * i + 1];
      score += variance ? match / Math.max(variance[i], LEAST_VARIANCE) : match;
    }
    if (score > highest) {
      highest = score;
      best = u;
    }
  }
  return best;
}

function meanSquareError(marked: Int32Array, x: Float32Array, word: Float32Array): number {
  let sum = 0;
  for (const i of marked) sum += (x[2 * i] - word[2 * i]) ** 2 + (x[2 * i + 1] - word[2 * i + 1]) ** 2;
  return marked.length > 0 ? sum / marked.length : 1;
}

function settingsOf(set: ChirpSet): Record<string, unknown> {
  const { candidates, step, size } = set;
  return { candidates, step, index_symbols: indexSymbols(set), size, positions: String(dataPositions(set)) };
}

function reviewLink(set: ChirpSet, upstream: readonly GraphBlock[]): Findings {
  const at = upstream.findIndex(({ type }) => type === "select_chirp" || type === "remove_chirp");
  const sender = upstream[at];
  if (sender?.type !== "select_chirp") return [];
  const [here, there] = [set, sender.params as ChirpSet].map(settingsOf);
  const param = Object.keys(here).find((name) => here[name] !== there[name]);
  const detector = upstream.slice(0, at).find(({ type }) => type === "ep" || type === "gabp");
  return [
    param !== undefined && {
      param,
      message: `"${param}" is not the same as in "${sender.name}", so it would take off the wrong chirp`,
      fix: "set both from one variable",
    },
    set.candidates > 1 &&
      detector !== undefined && {
        message: `"${detector.name}" (${detector.type}) expects symbols on the constellation, but the chirp turns them off it`,
        fix: "use lmmse or one_tap",
      },
  ];
}
