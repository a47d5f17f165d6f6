import { fail } from "../../../runtime/load/reporting.ts";
import { isSpreadsheetError, meantAsNumber } from "./cells.ts";

export interface Row {
  /** From 1. */
  line: number;
  text: string;
  cells: string[];
}

/** The delimiter that stands for any run of spaces. */
export const SPACES = " ";

/** pandas writes a missing value like this where there is one column. */
const MISSING = '""';

/** The lines that are not blank. A file that is too large is refused before the rest of it is taken apart. */
export function linesOf(source: string, file: string, most: number): Row[] {
  const lines: Row[] = [];
  let numeric = 0;
  for (let start = 0, line = 1; start < source.length; line++) {
    const end = source.indexOf("\n", start);
    const text = source.slice(start, end < 0 ? undefined : end);
    start += text.length + 1;
    if ((text !== MISSING && !/[^\s,;|"]/.test(text)) || /^("?sep=."?[,;]*|```\w*)$/i.test(text)) continue;
    if (/^[-+"(\s.]*\d/.test(text)) numeric++;
    const tooWide = text.length > most && text.split(/[,;|\t] *| +/, most + 2).length > most + 1;
    if (numeric > most || lines.length > 2 * most || tooWide) {
      const message = `the file has more ${tooWide ? "columns" : "rows"} than the limit of ${most}`;
      fail([{ file, line }], message, "shorten it, or keep samples in a binary file such as .npy or SigMF");
    }
    lines.push({ line, text, cells: [] });
  }
  return lines;
}

export function isComment({ text }: Row): boolean {
  return /^\s*(#|%|\/\/)/.test(text) && !isSpreadsheetError(text);
}

/** Where the titles and the header end. A spoilt first value, such as `ca. 0.5`, must not pass for a header. */
export function firstData(lines: Row[]): number {
  const holds = (row: Row, test: (cell: string) => boolean) =>
    !isComment(row) && (row.text === MISSING || cellsOf(row.text, /[;\t|]/.exec(row.text)?.[0] ?? ",").some(test));
  // Above a header, an empty cell is the blank row under a title.
  const isSpacer = (row: Row, next?: Row) =>
    row.text === MISSING && next && !isComment(next) && !holds(next, meantAsNumber);
  const start = lines.findIndex((row, i) => holds(row, meantAsNumber) && !isSpacer(row, lines[i + 1]));
  const spoilt = (cell: string) => /^[\p{L}.]{1,7} ?[-+]?\d*[.,]\d+$/u.test(cell);
  return start > 0 && holds(lines[start - 1], spoilt) ? start - 1 : start;
}

/** Without the empty cells at the end, with which spreadsheets pad a row. A stray quote stays in its cell. */
export function cellsOf(text: string, delimiter: string): string[] {
  const line = delimiter === SPACES ? text.trim().replace(/\s+/g, SPACES) : text;
  const cells: string[] = [];
  let open = false;
  for (const part of line.split(delimiter)) {
    if (open) cells[cells.length - 1] += delimiter + part;
    else cells.push(part);
    if (part.includes('"') && part.split('"').length % 2 === 0) open = !open;
  }
  const bare = cells.map((cell) => {
    const trimmed = cell.trim();
    return /^".*"$/.test(trimmed) ? trimmed.slice(1, -1).replaceAll('""', '"').trim() : trimmed;
  });
  while (bare.length > 1 && bare.at(-1) === "") bare.pop();
  return bare;
}
