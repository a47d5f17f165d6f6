import { type Json, mapValues } from "../runtime/block/json.ts";
import { LIMITS } from "../runtime/load/limits.ts";
import { describeValue, refuse } from "./options.ts";

function member(path: string, key: string): string {
  return /^[A-Za-z_]\w*$/.test(key) ? `${path}.${key}` : `${path}[${JSON.stringify(key)}]`;
}

/** A program's value as JSON. `JSON.stringify` would quietly turn a NaN into null and a Map into {}. */
export function plainOf(root: unknown, name: string): Json {
  let values = 0;
  function plain(value: unknown, path: string, above: unknown[]): Json {
    if (++values > LIMITS.fileValues) refuse(path, `this takes ${name} over the limit of ${LIMITS.fileValues} values`);
    if (value === null || typeof value === "string" || typeof value === "boolean") return value;
    if (typeof value === "number" && Number.isFinite(value)) return value;
    if (above.includes(value)) refuse(path, "this value contains itself");
    if (above.length > LIMITS.nesting) refuse(path, `values are nested deeper than the limit of ${LIMITS.nesting}`);
    const inside = [...above, value];
    if (Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value))
      return Array.from(value as ArrayLike<unknown>, (item, i) => plain(item, `${path}[${i}]`, inside));
    if (Object.prototype.toString.call(value) !== "[object Object]") {
      const fix = "give a finite number, a string, a boolean, null, a list or a plain object";
      refuse(path, `a flowgraph cannot hold ${describeValue(value)}`, fix);
    }
    const given = Object.fromEntries(Object.entries(value as object).filter(([, item]) => item !== undefined));
    return mapValues(given, (item, key) => plain(item, member(path, key), inside));
  }
  return plain(root, name, []);
}

/** JSON with one value per line, so that a line's number tells the path of the value at fault. */
export function linesOf(root: Json, name: string): { text: string; paths: string[] } {
  const [lines, paths]: string[][] = [[], []];
  function write(value: Json, path: string, before: string, after: string): void {
    const line = (text: string) => [lines.push(text), paths.push(path)];
    if (typeof value !== "object" || value === null) return void line(before + JSON.stringify(value) + after);
    const list = Array.isArray(value);
    line(before + (list ? "[" : "{"));
    Object.entries(value).forEach(([key, item], i, all) => {
      const comma = i < all.length - 1 ? "," : "";
      if (list) write(item, `${path}[${key}]`, " ", comma);
      else write(item, member(path, key), ` ${JSON.stringify(key)}: `, comma);
    });
    line(` ${list ? "]" : "}"}${after}`);
  }
  write(root, name, "", "");
  return { text: lines.join("\n"), paths };
}
