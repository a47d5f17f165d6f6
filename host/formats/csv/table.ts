import { counted, type Place, show } from "../../../runtime/block/problems.ts";
import type { Decimal } from "../../../runtime/load/csv-options.ts";
import { fail } from "../../../runtime/load/reporting.ts";
import { meantAsNumber, namesValues, numberIn } from "./cells.ts";
import { cellsOf, firstData, isComment, linesOf, type Row, SPACES } from "./lines.ts";

/** Rows of equal width, without titles, comments and blank rows. */
export interface Table {
  file: string;
  header?: string[];
  /** The line above the rows, if it names more columns than they fill. `padded` rows have empty cells for the rest. */
  overhang?: { names: string[]; padded: boolean };
  rows: Row[];
}

const SUMMARY = /^((grand )?totals?|sum|summe|gesamt|mean|average):?$/i;
const NO_DELIMITER = "\n";

export function placeOf(file: string, { line, text, cells }: Row, column = 0): Place {
  let [start, end] = [0, 0];
  for (const cell of cells.slice(0, column + 1)) {
    start = Math.max(end, text.indexOf(cell, end));
    end = start + cell.length;
  }
  return { file, line, column: start + 1, text };
}

export function readTable(source: string, file: string, most: number, decimal?: Decimal): Table {
  const stated = /^"?sep=(.)"?[,;]*$/im.exec(source.slice(0, 200))?.[1];
  const lines = linesOf(source, file, most);
  const start = firstData(lines);
  if (start < 0) fail([{ file, line: 1 }], "the file holds no numbers", "write one number on each line");
  let rows = lines.slice(start).filter((row) => !isComment(row));
  const above: Row | undefined = lines[start - 1];
  const delimiter = stated ?? delimiterOf(rows, above, file, decimal);
  for (const row of rows) row.cells = cellsOf(row.text, delimiter);

  let header = above && headerIn(above, delimiter);
  if (rows.length > 1 && isPandasHeader(rows, file, header)) [header, rows] = [rows[0].cells, rows.slice(1)];
  const width = rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  // A header says how wide the rows are, so their last cells can be empty.
  if (header?.length === width) for (const { cells } of rows) while (cells.length < width) cells.push("");
  const last = rows[rows.length - 1];
  if (last.cells.some((cell) => SUMMARY.test(cell))) {
    fail([placeOf(file, last)], `${show(last.text)} sums up the rows above it`, "remove the line, or start it with #");
  }
  const odd = rows.find(({ cells }) => cells.length !== rows[0].cells.length);
  if (odd) {
    const fix = "give every row the same cells, and start a line that is no data with #";
    const message = `${show(odd.text)} has ${cellCount(odd)}, but line ${rows[0].line} has ${cellCount(rows[0])}`;
    fail([placeOf(file, odd)], message, fix);
  }
  const earlier = lines[start - 2] && headerIn(lines[start - 2], delimiter);
  const gap = header?.length === width && earlier?.length === width ? header.indexOf("") : -1;
  if (above && gap >= 0 && namesValues(earlier?.[gap]))
    fail([placeOf(file, above)], `column ${show(earlier?.[gap])} is empty`, "write 0 for a zero, or remove the row");
  const overhang = above && overhangOf(above, rows, delimiter, width);
  return { file, rows, header: header?.length === width ? header : undefined, overhang };
}

const cellCount = ({ cells: { length } }: Row) => counted(length, "cell");

/** Rows of one cell show no delimiter, so the line above them has to. */
function overhangOf(above: Row, [first]: Row[], delimiter: string, width: number): Table["overhang"] {
  const mark = delimiter === NO_DELIMITER ? (/[;\t|,]/.exec(above.text)?.[0] ?? SPACES) : delimiter;
  const names = headerIn(above, mark);
  if (!names || names.length <= width || (mark === SPACES && delimiter !== SPACES && !/^[nk] +\S+$/.test(above.text)))
    return undefined;
  return {
    names,
    padded:
      mark !== SPACES && first.text.trimStart().split(mark).length >= names.length && /[,;|\t"] *$/.test(first.text),
  };
}

function delimiterOf(rows: Row[], above: Row | undefined, file: string, decimal?: Decimal): string {
  const bare = rows.map(({ text }) => text.replace(/"[^"]*"/g, "0").trim());
  const marked = [";", "\t", "|"].find((mark) => bare[0].includes(mark) && !bare[0].includes(`,${mark}`));
  if (marked) return marked;
  // The first row's last cell is empty.
  if (/\t$/.test(rows[0].text) && above?.text.trim().includes("\t") && bare.some((text) => text.includes("\t")))
    return "\t";
  const comma = bare.findIndex((text) => text.includes(","));
  const spaced = () => {
    const numbers = bare[0].split(/\s+/).filter(meantAsNumber);
    return numbers.length > 1 && numberIn(bare[0]) === undefined ? SPACES : NO_DELIMITER;
  };
  if (comma < 0 || decimal === "comma") return rows[0].text.includes('",') ? "," : spaced();
  const oneNumber = rows.every(({ text }) => !text.includes(".") && numberIn(text.trim()) !== undefined);
  if (!oneNumber || decimal === "point") return ",";
  // No integer is written as -0 or 05, and no pair of them is likely to be 0 and 707107.
  if (bare.some((text) => /^-0,\d*[1-9]|,0\d*[1-9]|^[-+]?\d,\d{6}|,\d+e-|\d[-+]\d.*[ij]\)?$/i.test(text)))
    return NO_DELIMITER;
  if (above && headerIn(above, ",")?.length === 2 && !/, .* /.test(above.text)) return ",";
  // Pairs would have a comma on every line.
  if (bare.some((text) => !text.includes(","))) return NO_DELIMITER;
  fail(
    [placeOf(file, rows[comma])],
    `${show(bare[comma])} is either one number with a decimal comma or two numbers`,
    "add decimal: comma for one number, or decimal: point for two",
  );
}

/** NumPy writes its header as a comment. A comment in prose is none. */
function headerIn(row: Row, delimiter: string): string[] | undefined {
  const names = cellsOf(row.text.replace(/^\s*(#|%|\/\/) *(?![,;\t])/, ""), delimiter);
  return isComment(row) && names.some((name) => /\s/.test(name)) ? undefined : names;
}

/** pandas calls unnamed columns 0, 1, …, which only the empty cell over its index tells from data. */
function isPandasHeader([first, ...rest]: Row[], file: string, header?: string[]): boolean {
  if (header?.length === first.cells.length) return false;
  const counts = (cells: string[]) => cells.length > 0 && cells.every((cell, i) => cell === String(i));
  if (first.cells[0] === "") return counts(first.cells.slice(1)) && rest.every(({ cells }) => cells[0] !== "");
  if (counts(first.cells) && rest.every(({ cells }) => cells.every((cell) => /[.j]|\de/.test(cell)))) {
    fail(
      [placeOf(file, first)],
      `${show(first.text)} is either data or the header that pandas gives to unnamed columns`,
      "write the first 0 as 0.0 if it is data, or else remove the line",
    );
  }
  return false;
}
