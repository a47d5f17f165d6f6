import { indices, scatter, select } from "../../dsp/waveform/gathers.ts";
import type { Findings } from "../../runtime/block/define.ts";
import type { Params } from "../../runtime/block/params.ts";
import { defineRowBlock, ROW_SIZE } from "../transform/row-block.ts";

export const POSITION_PARAMS = {
  size: { ...ROW_SIZE, description: "The row length, including the positions that carry no data." },
  positions: {
    anyOf: [
      { type: "array", items: { type: "integer", minimum: 0 }, minItems: 1 },
      {
        type: "object",
        properties: {
          count: { ...ROW_SIZE, description: "The number of positions." },
          start: { type: "integer", minimum: 0, optional: true, description: "The first position. 0 by default." },
          step: { ...ROW_SIZE, optional: true, description: "The spacing between positions. 1 by default." },
        },
      },
    ],
    optional: true,
    description:
      "The positions that carry data, counted from 0: a list, or evenly spaced ones as {count, start, step}. " +
      "By default the first and the last quarter of the row.",
  },
} as const;

type Layout = Params<typeof POSITION_PARAMS>;

export function dataPositions({ size, positions }: Layout): number[] {
  if (!positions) return [...indices(0, size / 4), ...indices(size - size / 4, size)];
  if (Array.isArray(positions)) return positions;
  const { count, start = 0, step = 1 } = positions;
  return indices(0, count).map((i) => start + i * step);
}

export function checkPositions(layout: Layout): Findings {
  const { size } = layout;
  if (!layout.positions) {
    return [
      size % 4 !== 0 && {
        message: `size (${size}) is not a multiple of 4, so the row has no first and last quarter`,
        fix: "choose a multiple of 4, or list the positions",
        param: "size",
      },
    ];
  }
  const positions = dataPositions(layout);
  const outside = positions.find((position) => position >= size);
  const repeated = positions.toSorted((a, b) => a - b).find((position, i, sorted) => position === sorted[i + 1]);
  return [
    outside !== undefined && {
      message: `position ${outside} is outside a row of size ${size}`,
      fix: `use positions from 0 to ${size - 1}`,
      param: "positions",
    },
    repeated !== undefined && {
      message: `position ${repeated} is listed more than once`,
      fix: "give each item a position of its own",
      param: "positions",
    },
  ];
}

export const place = defineRowBlock({
  name: "place",
  summary: "Maps data to chosen positions (such as subcarriers) of each row, and sets the others to zero.",
  help: `\`y[positions[i]] = x[i]\`. By default, \`size\`/2 items fill the first and last quarters of the row, as in
AFBM. Listing all positions in a different order permutes the row.`,
  params: POSITION_PARAMS,
  check: checkPositions,
  row: (params) => ({ in: dataPositions(params).length, out: params.size }),
  stages: (params) => [scatter(params.size, dataPositions(params))],
});

export const unplace = defineRowBlock({
  name: "unplace",
  summary: "Extracts the items at chosen positions of each row (subcarrier demapping).",
  help: "`y[i] = x[positions[i]]`: the adjoint of `place` with the same parameters.",
  params: POSITION_PARAMS,
  check: checkPositions,
  row: (params) => ({ in: params.size, out: dataPositions(params).length }),
  stages: (params) => [select(params.size, dataPositions(params))],
});
