// JSON whose integers past 2^53 are bigints. JSON.parse rounds them, and on Node 20 does not show a reviver their text.
import { randomUUID } from "node:crypto";
import type { Scalar } from "../../../runtime/block/json.ts";
import { messageOf } from "../../../runtime/block/problems.ts";
import { LIMITS } from "../../../runtime/load/limits.ts";
import { Refusal } from "../recording.ts";

export type Exact = Scalar | bigint | null | Exact[] | Fields;
export interface Fields {
  [key: string]: Exact;
}

/** A string, a number, or what Python writes for a float that JSON does not have. */
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*|NaN|-?Infinity/g;

export function parseExact(given: string, name: string, warnings: string[]): Exact {
  const text = /NaN|Infinity/.test(given)
    ? given.replace(TOKEN, (token) => (/[Ny]$/.test(token) ? "null" : token))
    : given;
  if (text !== given) warnings.push(`${name} has NaN or Infinity, which JSON does not allow, so null is read instead`);
  const document = parse(text, name);
  if (!/\d{16}/.test(text)) return document;
  const mark = randomUUID();
  const isLong = (token: string) => /^-?\d{16,}$/.test(token) && !Number.isSafeInteger(Number(token));
  return JSON.parse(
    text.replace(TOKEN, (token) => (isLong(token) ? `"${mark}${token}"` : token)),
    (_, value) => (typeof value === "string" && value.startsWith(mark) ? BigInt(value.slice(mark.length)) : value),
  );
}

export function stringifyExact(document: unknown, indent?: number): string {
  const mark = randomUUID();
  const text = JSON.stringify(document, (_, value) => (typeof value === "bigint" ? mark + value : value), indent);
  return text.includes(mark) ? text.replace(new RegExp(`"${mark}(-?\\d+)"`, "g"), "$1") : text;
}

/** A copy with `map` applied to each value that is neither a list nor an object. It is also given the keys that lead there. */
export function mapLeaves(value: Exact, map: (leaf: Exact, path: string[]) => Exact, path: string[] = []): Exact {
  if (typeof value !== "object" || value === null) return map(value, path);
  const entries = Object.entries(value).map(([key, inner]) => [key, mapLeaves(inner, map, [...path, key])] as const);
  return Array.isArray(value) ? entries.map(([, inner]) => inner) : Object.fromEntries(entries);
}

function parse(text: string, name: string): Exact {
  let document: Exact;
  try {
    document = JSON.parse(text);
  } catch (error) {
    const [, cause = messageOf(error), position] =
      /^(.*?)(?: in JSON)? at position (\d+)/s.exec(messageOf(error)) ?? [];
    if (Number(position) >= text.trimEnd().length || /end of JSON|^Unterminated/.test(cause))
      throw new Refusal(`${name} is truncated: its JSON does not end`, "copy the recording again");
    const lines = position === undefined ? [] : text.slice(0, Number(position)).split("\n");
    const place = lines.length > 0 ? ` at line ${lines.length}, column ${(lines.at(-1)?.length ?? 0) + 1}` : "";
    throw new Refusal(`${name} is not JSON${place}: ${cause.replace(/\s+/g, " ").replace(/ is not valid JSON$/, "")}`);
  }
  if (nestsDeeper(document, LIMITS.nesting))
    throw new Refusal(`${name} is nested deeper than the limit of ${LIMITS.nesting}`);
  return document;
}

function nestsDeeper(value: Exact, most: number): boolean {
  if (typeof value !== "object" || value === null) return false;
  return most === 0 || Object.values(value).some((inner) => nestsDeeper(inner, most - 1));
}
