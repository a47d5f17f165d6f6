export type Scalar = number | string | boolean;
export type Json = Scalar | null | Json[] | JsonObject;
export interface JsonObject {
  [key: string]: Json;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Looks a user's name up without reaching `constructor` and the like. */
export function own<T>(record: Readonly<Record<string, T>> | undefined, key: string): T | undefined {
  return record && Object.hasOwn(record, key) ? record[key] : undefined;
}

export function mapValues<T, U>(record: Readonly<Record<string, T>>, map: (value: T, key: string) => U) {
  // The queue scheduler calls this in every firing, and a loop is several times quicker than Object.fromEntries.
  let mapped: Record<string, U> = {};
  for (const key of Object.keys(record)) {
    const value = map(record[key], key);
    if (key === "__proto__") mapped = { ...mapped, [key]: value };
    else mapped[key] = value;
  }
  return mapped;
}

export function sameJson(a: unknown, b: unknown): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}
