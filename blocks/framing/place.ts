import { scatter, select } from "../../dsp/waveform/gathers.ts";
import { defineRowBlock } from "../transform/row-block.ts";
import { checkPositions, dataPositions, POSITION_PARAMS } from "./positions.ts";

export const place = defineRowBlock({
  name: "place",
  summary: "Puts data at chosen positions of each row, and zeros at the others.",
  help:
    "`y[positions[i]] = x[i]`. With the default positions, `size`/2 items fill the first and the last quarter " +
    "of a row, as in AFBM. A list of all positions in another order permutes the row.",
  params: POSITION_PARAMS,
  check: checkPositions,
  row: (params) => ({ in: dataPositions(params).length, out: params.size }),
  stages: (params) => [scatter(params.size, dataPositions(params))],
});

export const unplace = defineRowBlock({
  name: "unplace",
  summary: "Keeps the items at chosen positions of each row.",
  help: "`y[i] = x[positions[i]]`: the adjoint of `place` with the same parameters.",
  params: POSITION_PARAMS,
  check: checkPositions,
  row: (params) => ({ in: params.size, out: dataPositions(params).length }),
  stages: (params) => [select(params.size, dataPositions(params))],
});
