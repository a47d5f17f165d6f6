// Two columns are read as I and Q, but are often a time axis and a real signal.
import type { Finding } from "../../../runtime/block/define.ts";

const FEWEST_ROWS = 8;
const LOOKS = 64;
/** The deviation allowed from a straight line, as a fraction of the total rise. Timestamps can be rounded or jitter. */
const TOLERANCE = 0.02;

/** Gives a column's numbers in these rows, which are in rising order. */
export type Column = (rows: number[]) => number[];

/** Whether it rises along a straight line. Its first rows rule most signals out, with no need to inflate the rest. */
function isAxis(column: Column, items: number): boolean {
  const looks = Math.min(LOOKS, items);
  const head = column(Array.from({ length: looks }, (_, i) => i));
  if (head.some((value, i) => value < head[i - 1])) return false;
  const rows = head.map((_, i) => Math.round((i * (items - 1)) / (looks - 1)));
  const values = column(rows);
  const rise = values[looks - 1] - values[0];
  return values.every((value, i) => Math.abs(value - values[0] - (rise * rows[i]) / (items - 1)) < TOLERANCE * rise);
}

/** A warning if just one of the two is an axis. `param` picks a column, and `confirmation` asks for I and Q. */
export function axisDoubt(
  name: string,
  items: number,
  columns: Column[],
  param: string,
  confirmation: string,
): Finding[] {
  const axes = items < FEWEST_ROWS ? [] : [0, 1].filter((i) => isAxis(columns[i], items));
  if (axes.length !== 1) return [];
  const [axis] = axes;
  return [
    {
      param: "path",
      message: `${name} is read as I and Q, but its ${"IQ"[axis]} rises evenly, like a time or an index`,
      fix: `give ${param}: ${1 - axis} to read the signal alone, or ${confirmation} if they are I and Q`,
    },
  ];
}
