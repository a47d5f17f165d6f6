import { indices, select } from "../../dsp/waveform/gathers.ts";
import { defineRowBlock, ROW_SIZE } from "../transform/row-block.ts";

export const transpose = defineRowBlock({
  name: "transpose",
  summary: "Turns the columns of each matrix into rows.",
  help:
    "`y[c·rows + r] = x[r·columns + c]`, for each `rows`·`columns` items of a frame. A stage after it acts along what " +
    "were the columns. It is also a block interleaver. Its inverse and adjoint has the two parameters exchanged.",
  params: {
    rows: { ...ROW_SIZE, description: "Rows in a matrix of the input." },
    columns: { ...ROW_SIZE, description: "Items in each of those rows." },
  },
  check: ({ rows, columns }) => [
    rows * columns > ROW_SIZE.maximum && {
      message: `a matrix of ${rows} by ${columns} has more than ${ROW_SIZE.maximum} items`,
      fix: "use fewer rows or columns",
      param: "rows",
    },
  ],
  row: ({ rows, columns }) => ({ in: rows * columns, out: rows * columns }),
  stages({ rows, columns }) {
    const sources = indices(0, rows * columns).map((i) => (i % rows) * columns + Math.floor(i / rows));
    return [select(sources.length, sources)];
  },
});
