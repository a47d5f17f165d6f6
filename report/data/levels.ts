// Curves, cuts and maps: values over labelled axes, which any block's result can hold.
import { isRecord, type Json, type JsonObject, own } from "../../runtime/block/json.ts";
import { fieldAt, listAt, numberAt, numbersAt, toNumbers } from "./fields.ts";

export interface Ruler {
  label: string;
  values: number[];
}

interface Levels {
  title?: string;
  /** What the levels are, with their unit. */
  label: string;
  x: Ruler;
}

export interface Cut extends Levels {
  db: number[];
}

export interface ResultCurve {
  title?: string;
  x: Ruler & { log: boolean };
  /** `low` and `high` are the ends of each value's 95% confidence interval, or empty. */
  y: Ruler & { log: boolean; low: number[]; high: number[] };
}

export interface Mark {
  x: number;
  y: number;
  /** Marks of one name share a symbol and an entry in the key. */
  name: string;
}

export interface LevelMap extends Levels {
  y: Ruler;
  /** A row for each of `y.values`. */
  db: number[][];
  marks: Mark[];
}

function textAt(value: Json | undefined, path: string): string | undefined {
  const found = fieldAt(value, path);
  return typeof found === "string" ? found : undefined;
}

function rulerAt(value: Json | undefined, key: string): Ruler | undefined {
  const values = numbersAt(value, `${key}.values`);
  if (values.length === 0 || values.some(Number.isNaN)) return undefined;
  return { label: textAt(value, `${key}.label`) ?? key, values };
}

function wordsOf(value: Json | undefined) {
  return { title: textAt(value, "title"), label: textAt(value, "label") ?? "Level (dB)" };
}

export function curveAt(result: JsonObject, field: string): ResultCurve | undefined {
  const value = fieldAt(result, field);
  const [x, values] = [rulerAt(value, "x"), numbersAt(value, "y.values")];
  if (!x || values.length !== x.values.length || fieldAt(value, "db") !== undefined) return undefined;
  const [low, high] = [numbersAt(value, "y.low"), numbersAt(value, "y.high")];
  return {
    title: textAt(value, "title"),
    x: { ...x, log: fieldAt(value, "x.log") === true },
    y: { label: textAt(value, "y.label") ?? field, values, log: fieldAt(value, "y.log") === true, low, high },
  };
}

export function cutAt(result: JsonObject, field: string): Cut | undefined {
  const value = fieldAt(result, field);
  const [x, db] = [rulerAt(value, "x"), listAt(value, "db")];
  if (!x || db.length !== x.values.length || db.some(Array.isArray)) return undefined;
  return { ...wordsOf(value), x, db: toNumbers(db) };
}

export function mapAt(result: JsonObject, field: string): LevelMap | undefined {
  const value = fieldAt(result, field);
  const [x, y] = [rulerAt(value, "x"), rulerAt(value, "y")];
  if (!x || !y) return undefined;
  const db = listAt(value, "db").map(toNumbers);
  if (db.length !== y.values.length || db.some((row) => row.length !== x.values.length)) return undefined;
  const marks = listAt(value, "marks").flatMap((mark) => {
    const [x, y] = [numberAt(mark, "x"), numberAt(mark, "y")];
    return x === undefined || y === undefined ? [] : [{ x, y, name: textAt(mark, "name") ?? "" }];
  });
  return { ...wordsOf(value), x, y, db, marks };
}

/** The fields of a result that `read` can read. */
export function fieldsHolding(result: JsonObject, read: (result: JsonObject, field: string) => unknown): string[] {
  return Object.keys(result).filter((field) => isRecord(own(result, field)) && read(result, field));
}
