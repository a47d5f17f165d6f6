import { show } from "../../../runtime/block/problems.ts";
import type { Column } from "../../../runtime/load/csv-options.ts";
import { fail } from "../../../runtime/load/reporting.ts";
import { suggest } from "../../../runtime/suggest.ts";
import { IMAGINARY_PART, INDEX, namesAxis, namesPart, namesRemarks, namesValues, REAL_PART } from "./cells.ts";
import { placeOf, type Table } from "./table.ts";

function refuseEmpty({ file, rows }: Table, column: number, name: string): never {
  fail([placeOf(file, rows[0], column)], `column ${show(name)} is empty: it holds no number`, "fill it in");
}

export function findColumn(table: Table, column: Column): number {
  const { file, rows, overhang } = table;
  const header = table.header?.includes(String(column)) ? table.header : (overhang?.names ?? table.header);
  const found = columnIn({ file, header, rows }, column);
  const width = rows[0].cells.length;
  if (found < width) return found;
  if (header?.[found]) refuseEmpty(table, found, header[found]);
  fail([placeOf(file, rows[0])], `there is no column ${column} in rows of ${width}`, "count columns from 0");
}

function columnIn({ file, header, rows }: Table, column: Column): number {
  const places = [placeOf(file, rows[0])];
  if (typeof column === "number") return column;
  if (!header) fail(places, `no header names a column ${show(column)}`, "give the column's position, from 0");
  const matching = (same: (name: string) => boolean) => header.flatMap((name, i) => (same(name) ? [i] : []));
  const exact = matching((name) => name === column);
  const found = exact.length > 0 ? exact : matching((name) => name.toLowerCase() === column.toLowerCase());
  if (found.length === 0) fail(places, `there is no column ${show(column)}`, suggest(column, header, "columns"));
  if (found.length > 1) fail(places, `${found.length} columns are called ${show(column)}`, "give its position, from 0");
  return found[0];
}

function countsRows({ rows }: Table, column: number): boolean {
  const first = Number(rows[0].cells[column]);
  return (
    (first === 0 || first === 1) &&
    rows.every(({ cells }, i) => cells[column] !== "" && Number(cells[column]) === first + i)
  );
}

/** Where the column that was meant has no numbers, an index or a time axis must not be read in its place. */
export function checkFilled(table: Table): void {
  const { header, overhang, rows } = table;
  // A title can have commas too.
  const isHeader =
    overhang?.padded || overhang?.names.every((name) => namesAxis(name) || namesValues(name) || namesPart(name));
  const names = (isHeader ? overhang?.names : header) ?? [];
  const hasNumbers = names.map((_, i) => rows.some(({ cells }) => /^\W*\d/.test(cells[i] ?? "")));
  const filled = names.filter((_, i) => hasNumbers[i]);
  const isMissing = (i: number) =>
    rows.every(({ cells }) => /^(|na|nan|n\/a|null|none|[-?]|#.*)$/i.test(cells[i] ?? ""));
  const isMeant = (name: string, i: number) =>
    (namesValues(name) &&
      !filled.some((each) => namesValues(each) || namesPart(each)) &&
      (isMissing(i) || /^taps?$/i.test(name))) ||
    (namesPart(name) &&
      isMissing(i) &&
      filled.every((each) => namesAxis(each) || namesPart(each)) &&
      filled.filter(namesPart).length < 2) ||
    (name !== "" && !namesRemarks(name) && isMissing(i) && filled.every(namesAxis));
  const empty = names.findIndex((name, i) => !hasNumbers[i] && isMeant(name, i));
  if (empty >= 0 && filled.length > 0) refuseEmpty(table, empty, names[empty]);
}

/** All but the empty columns on the left, remarks, and an index that the header marks as one. */
export function dataColumns(table: Table): number[] {
  const { header, rows } = table;
  const all = [...rows[0].cells.keys()];
  const isRemark = (i: number) =>
    header !== undefined && rows.some(({ cells }) => cells[i]) && !rows.some(({ cells }) => /^\W*\d/.test(cells[i]));
  const filled = all.slice(all.findIndex((i) => header?.[i] || rows.some(({ cells }) => cells[i] !== "")));
  const used = filled.every(isRemark) ? filled : filled.filter((i) => !isRemark(i) || namesPart(header?.[i]));
  const name = header?.[used[0]];
  if (name === undefined || used.length === 1) return used;
  const isIndex = /^(Unnamed: 0)?$/.test(name)
    ? rows.every(({ cells }) => /^\d+$/.test(cells[used[0]]))
    : INDEX.test(name) && countsRows(table, used[0]);
  if (isIndex) return used.slice(1);
  const index = used.find((i) => INDEX.test(header?.[i] ?? "") && countsRows(table, i));
  return used.filter((i) => i !== index || rows.length === 1);
}

/** Picks the columns of the real and imaginary parts, unless something suggests that they are other data. */
export function complexColumns(table: Table, used: number[], complex: boolean): number[] {
  const { file, header, rows } = table;
  const refuse = (message: string): never => {
    const nameOf = (i: number) => (header?.[i] && !/^\d+$/.test(header[i]) ? show(header[i]) : i);
    const [first, last] = used.slice(-2).map(nameOf);
    const likeliest =
      used.find((i) => namesValues(header?.[i])) ?? used.findLast((i) => !header || !namesAxis(header[i]));
    const isPair = complex && !(header && used.slice(-2).some((i) => namesAxis(header[i])));
    const pair = isPair ? `, or columns: [${first}, ${last}] for real and imaginary parts` : "";
    const single = likeliest === undefined ? last : nameOf(likeliest);
    fail([placeOf(file, rows[0])], message, `choose, as with columns: ${single}${pair}`);
  };
  const names = header && used.map((i) => header[i]);
  const listed = `${used.length} columns${names ? `, ${show(names)}` : `, as in ${show(rows[0].text)}`}`;
  if (!complex) refuse(`one column of real numbers is needed, but there are ${listed}`);
  if (names && names.join() !== "0,1") {
    const [re, im] = [REAL_PART, IMAGINARY_PART].map((part) => used.filter((_, i) => part.test(names[i])));
    if (re.length === 1 && im.length === 1 && re[0] !== im[0]) return [re[0], im[0]];
    refuse(`of the ${listed}, no two are named as real and imaginary parts`);
  }
  if (used.length > 2) refuse(`there are ${listed}`);
  if (!names && rows.length > 1 && countsRows(table, used[0])) {
    refuse(`column ${used[0]} counts the rows, so it is either an index or the real part`);
  }
  return used;
}
