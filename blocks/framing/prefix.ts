import { prefixStage } from "../../dsp/waveform/chirps.ts";
import { copyRows, indices, select } from "../../dsp/waveform/gathers.ts";
import { defineBlock, type Findings } from "../../runtime/block/define.ts";
import type { Params } from "../../runtime/block/params.ts";
import { defineRowBlock, LINEAR_COMPLEX, ROW_SIZE } from "../transform/row-block.ts";
import { reviewTail } from "./tail.ts";

export const PREFIX_PARAMS = {
  size: { ...ROW_SIZE, description: "The symbol length in samples, excluding the prefix." },
  length: { type: "integer", minimum: 0, description: "The prefix length in samples." },
} as const;

export function checkPrefix({ size, length }: Params<typeof PREFIX_PARAMS>): Findings {
  return [
    length > size && {
      message: `a prefix of ${length} samples is longer than its symbol of ${size}`,
      fix: `make the prefix at most ${size} samples, or the symbol longer`,
      param: "length",
    },
  ];
}

export const addPrefix = defineRowBlock({
  name: "add_prefix",
  summary: "Adds a cyclic prefix (CP) or chirp-periodic prefix (CPP) before each symbol.",
  help:
    "`s[m] = s[n + m] exp(-j2π c1 (n² + 2nm))` for m = -`length` … -1, with n = `size`. " +
    "The symbol itself is not scaled, so the prefix adds energy.",
  params: {
    ...PREFIX_PARAMS,
    c1: {
      type: "number",
      default: 0,
      description: "The chirp rate `c1` of the IDAFT that made the symbol. 0 gives a cyclic prefix.",
    },
  },
  check: (params) => checkPrefix(params),
  row: ({ size, length }) => ({ in: size, out: size + length }),
  stages: ({ size, length, c1 }) => [prefixStage(size, length, c1)],
});

export const removePrefix = defineBlock({
  name: "remove_prefix",
  summary: "Removes the cyclic or chirp-periodic prefix from each symbol.",
  help: `\`y[i] = x[length + i]\` in each row of \`length + size\` samples, for either kind of prefix. This undoes
\`add_prefix\` but is not its adjoint, because the energy in the prefix is discarded.`,
  params: {
    ...PREFIX_PARAMS,
    slots: {
      type: "integer",
      minimum: 1,
      optional: true,
      description:
        "The number of symbols per frame. Any samples after them are ignored. By default a frame can hold any integer number of symbols.",
    },
  },
  ...LINEAR_COMPLEX,
  check: (params) => checkPrefix(params),
  accepts: ({ size, length, slots }) => ({
    in: slots ? { atLeast: slots * (size + length) } : { multipleOf: size + length },
  }),
  sizes: ({ size, length, slots }, inputs) => ({ out: size * (slots ?? inputs.in / (size + length)) }),
  review: ({ size, length, slots }, { inputs }) => (slots ? reviewTail(inputs.in.items, slots * (size + length)) : []),
  create({ size, length, slots }, { inputs }) {
    const stride = size + length;
    if (!slots || inputs.in.items === slots * stride) return { rows: [select(stride, indices(length, stride))] };
    const prefixed = { start: length, stride };
    const bare = { start: 0, stride: size };
    return {
      work: ({ in: x }, { out: y }) => copyRows(y, bare, x, prefixed, slots, size),
      adjoint: ({ out: y }, { in: x }) => copyRows(x.fill(0), prefixed, y, bare, slots, size),
    };
  },
});
