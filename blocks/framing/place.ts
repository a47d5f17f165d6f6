import { scatter, select } from "../../dsp/waveform/gathers.ts";
import { defineRowBlock } from "../transform/row-block.ts";
import { checkPositions, dataPositions, POSITION_PARAMS } from "./positions.ts";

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
