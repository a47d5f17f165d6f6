// A short file can use one long list many times over, and each use takes time and room in the results.
import type { Json } from "../../block/json.ts";
import { InputError, type Place } from "../../block/problems.ts";
import { LIMITS } from "../limits.ts";
import { fail } from "../reporting.ts";
import type { Scope } from "../values/scope.ts";

interface Tally {
  listItems: number;
}

export function countItems(tally: Tally, name: string, value: Json, places: () => Place[]): void {
  tally.listItems += itemsIn(value);
  if (tally.listItems <= LIMITS.listItems) return;
  const message = `"${name}" takes the lists of the flowgraph over the limit of ${LIMITS.listItems} items`;
  fail(places(), message, "use shorter lists, or fewer copies of them");
}

export function countVariables(tally: Tally, { variables }: Scope): void {
  for (const [name, { outcome }] of variables) {
    if (outcome && !(outcome instanceof InputError))
      countItems(tally, name, outcome.value, () => outcome.origin.places);
  }
}

export function itemsIn(value: Json): number {
  if (typeof value !== "object" || value === null) return 0;
  return (Array.isArray(value) ? value : Object.values(value)).reduce<number>(
    (sum, item) => sum + 1 + itemsIn(item),
    0,
  );
}
