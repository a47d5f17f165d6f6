import { ppnSamples } from "../../dsp/waveform/ppn.ts";
import { PHYDYAS_WEIGHTS, prototypeTaps, tapCount } from "../../dsp/waveform/prototypes.ts";
import type { Findings } from "../../runtime/block/define.ts";
import type { Params } from "../../runtime/block/params.ts";
import { ROW_SIZE } from "../transform/row-block.ts";

const MOST_SEGMENTS = 2 ** 19;

export const PPN_PARAMS = {
  size: {
    ...ROW_SIZE,
    description:
      "The IFFT size N, which is the number of items per time slot. It must be even, because slots are N/2 samples apart.",
  },
  filter: {
    anyOf: [
      { type: "string", enum: ["hermite", "phydyas"] },
      { type: "array", items: { type: "number" }, minItems: 1 },
    ],
    default: "hermite",
    description:
      "The prototype filter: `hermite`, `phydyas` or a list of real taps. It is normalised so that its squared taps sum to N.",
  },
  overlap: {
    type: "number",
    exclusiveMinimum: 0,
    maximum: 64,
    optional: true,
    description:
      "The overlapping factor: the filter length divided by N. By default 1.5 for `hermite`, and 4 for `phydyas`, which also accepts 2 and 3. A list of taps sets its own length.",
  },
} as const;

export type Ppn = Params<typeof PPN_PARAMS>;

function overlapOf({ filter, overlap }: Ppn): number {
  return overlap ?? (filter === "phydyas" ? 4 : 1.5);
}

export function tapsOf(params: Ppn): number[] {
  return prototypeTaps(params.filter, overlapOf(params), params.size);
}

/** The samples that this many slots span. */
export function samplesOf(params: Ppn, slots: number): number {
  return ppnSamples(params.size, tapCount(params.filter, overlapOf(params), params.size), slots);
}

export function checkPpn(params: Ppn): Findings {
  const { size, filter } = params;
  const overlap = overlapOf(params);
  return [
    size % 2 !== 0 && {
      message: `size (${size}) is odd, but slots are half of it apart`,
      fix: "choose an even size",
      param: "size",
    },
    filter === "phydyas" &&
      !(overlap in PHYDYAS_WEIGHTS) && {
        message: `the PHYDYAS filter is not defined for overlap ${overlap}`,
        fix: "choose overlap 2, 3 or 4, or the filter hermite",
        param: "overlap",
      },
    filter === "hermite" &&
      samplesOf(params, 1) === 0 && {
        message: `overlap ${overlap} at size ${size} leaves the filter no taps`,
        fix: "overlap is the filter's length over size: try 1.5",
        param: "overlap",
      },
    Array.isArray(filter) &&
      filter.every((tap) => tap === 0) && {
        message: "every tap of the filter is zero",
        fix: "give it at least one other tap",
        param: "filter",
      },
  ];
}

/** The network keeps an entry for each slot and each N taps. */
export function reviewSlots(params: Ppn, slots: number): Findings {
  const taps = samplesOf(params, 1);
  return [
    slots * Math.ceil(taps / params.size) > MOST_SEGMENTS && {
      message: `a frame has ${slots} slots under a filter of ${taps} taps, and the limit is ${MOST_SEGMENTS} for slots times overlap`,
      fix: "use smaller frames, and more of them",
      param: "size",
    },
  ];
}
