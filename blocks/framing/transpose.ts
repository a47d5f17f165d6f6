import { indices, select } from "../../dsp/waveform/gathers.ts";
import { defineRowBlock, ROW_SIZE } from "../transform/row-block.ts";

export const transpose = defineRowBlock({
  name: "transpose",
  summary: "Transposes each matrix of a frame, which also serves as a block interleaver.",
  help: `\`y[c·rows + r] = x[r·columns + c]\`, for each group of \`rows\`·\`columns\` items. A row-wise block placed
after it therefore acts on the original columns. To get its inverse, which is also its adjoint, exchange \`rows\` and
\`columns\`.`,
  params: {
    rows: { ...ROW_SIZE, description: "The number of rows in each input matrix." },
    columns: { ...ROW_SIZE, description: "The number of columns in each input matrix." },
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
