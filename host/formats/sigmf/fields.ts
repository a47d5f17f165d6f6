// Which of a tag's fields SigMF's schema lets stand in a capture or an annotation.
import { isRecord } from "../../../runtime/block/json.ts";
import type { Exact, Fields } from "./json.ts";

export const NAMESPACE = "chirpflow";
/** Holds the fields that the schema forbids under their own names. */
const INVALID = `${NAMESPACE}:invalid`;
/** The schema's bound on a frequency or a rate. */
export const MOST_HERTZ = 1e12;

type Rules = Map<string, (value: Exact) => boolean>;

const isNumber = (value: unknown) => typeof value === "bigint" || Number.isFinite(value);
const isText = (value: Exact) => typeof value === "string";
const isFrequency = (value: Exact) => typeof value === "number" && Math.abs(value) <= MOST_HERTZ;
const isIndex = (value: Exact) =>
  (typeof value === "bigint" || Number.isInteger(value)) && Number(value) >= 0 && (value as bigint) < 2n ** 64n;
const areNumbers = (value: unknown, least: number) =>
  Array.isArray(value) && value.length >= least && value.every(isNumber);
const isPoint = (value: Exact) =>
  isRecord(value) &&
  value.type === "Point" &&
  areNumbers(value.coordinates, 2) &&
  (value.bbox === undefined || areNumbers(value.bbox, 4));
/** The writer sets these itself. */
const taken = () => false;

export const CAPTURE_RULES: Rules = new Map([
  ["core:sample_start", taken],
  ["core:header_bytes", taken],
  ["core:frequency", isFrequency],
  ["core:global_index", isIndex],
  ["core:datetime", (value) => isText(value) && /^\d{4}-?(0[1-9]|1[0-2])/.test(value)],
  ["core:geolocation", isPoint],
]);

export const ANNOTATION_RULES: Rules = new Map([
  ["core:sample_start", taken],
  ["core:sample_count", taken],
  ["core:label", taken],
  ["core:freq_lower_edge", isFrequency],
  ["core:freq_upper_edge", isFrequency],
  ["core:comment", isText],
  ["core:generator", isText],
  ["core:uuid", (value) => isText(value) && /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(value)],
]);

export function isValid(rules: Rules, key: string, value: Exact): boolean {
  return rules.get(key)?.(value) ?? true;
}

/** Sets the fields that break a rule aside, and gives their keys to `onInvalid`. */
export function conforming(fields: Fields, rules: Rules, onInvalid: (key: string) => void): Fields {
  const entries = Object.entries(fields);
  const invalid = entries.filter(([key, value]) => !isValid(rules, key, value));
  if (invalid.length === 0) return fields;
  for (const [key] of invalid) onInvalid(key);
  return {
    ...Object.fromEntries(entries.filter((entry) => !invalid.includes(entry))),
    [INVALID]: { ...(isRecord(fields[INVALID]) && fields[INVALID]), ...Object.fromEntries(invalid) },
  };
}

export function invalidWarning(name: string, key: string): string {
  return `SigMF does not allow a value that ${key} has, so ${name} keeps it under ${INVALID}`;
}

export function namespacesIn(fields: Fields): string[] {
  return Object.keys(fields).flatMap((key) => /^(?!core:)[^:]+(?=:)/.exec(key) ?? []);
}
