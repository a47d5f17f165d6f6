import type { Findings } from "../../runtime/block/define.ts";
import type { Params } from "../../runtime/block/params.ts";
import { checkPositions, POSITION_PARAMS } from "../framing/place.ts";

const INDEX_SYMBOLS = 16;
/** Candidates times symbols in a frame: 128 MiB of factors. */
const MOST_FACTORS = 2 ** 24;

/** The parameters that must match between transmitter and receiver. */
export const CHIRP_SET = {
  candidates: {
    type: "integer",
    minimum: 1,
    maximum: 256,
    default: 16,
    description: "The number of candidate chirps.",
  },
  ...POSITION_PARAMS,
  step: {
    type: "number",
    // The golden ratio is far from every simple fraction, so no multiple of it gives a chirp that nearly repeats.
    default: 0.618034,
    description: "The difference in chirp rate between consecutive candidates.",
  },
  index_symbols: {
    type: "integer",
    minimum: 0,
    maximum: 2 ** 16,
    optional: true,
    description: `The number of symbols per frame that carry the chosen candidate's index (side information). By default ${INDEX_SYMBOLS}, or 0 if there is only one candidate.`,
  },
} as const;

export type ChirpSet = Params<typeof CHIRP_SET>;

export function indexSymbols({ candidates, index_symbols }: ChirpSet): number {
  return index_symbols ?? (candidates > 1 ? INDEX_SYMBOLS : 0);
}

/** At least one, since no wire can be empty. */
export function indexBits({ candidates }: ChirpSet): number {
  return Math.max(1, Math.ceil(Math.log2(candidates)));
}

export function checkChirpSet(set: ChirpSet): Findings {
  const { candidates, step } = set;
  const least = candidates > 1 ? Math.ceil(2 ** indexBits(set) / 4) : 0;
  const period = Array.from({ length: candidates - 1 }, (_, u) => u + 1).find(
    (u) => Math.abs(u * step - Math.round(u * step)) < 1e-12,
  );
  return [
    ...checkPositions(set),
    indexSymbols(set) < least && {
      param: set.index_symbols === undefined ? "candidates" : "index_symbols",
      message: `${indexSymbols(set)} index symbols are too few for the code that tells ${candidates} candidates apart`,
      fix: `make index_symbols at least ${least}, or use fewer candidates`,
    },
    period !== undefined && {
      param: "step",
      message: `with step ${step}, candidate ${period} is the same chirp as candidate 0`,
      fix: "leave step out, or choose one that is no simple fraction",
      warning: true,
    },
  ];
}

export function reviewFactors({ candidates }: ChirpSet, symbols: number): Findings {
  return [
    candidates * symbols > MOST_FACTORS && {
      param: "candidates",
      message: `${candidates} candidates of ${symbols} symbols need ${candidates * symbols} factors, and the limit is ${MOST_FACTORS}`,
      fix: "use fewer candidates, or a smaller frame",
    },
  ];
}
