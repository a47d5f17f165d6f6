import type { Json } from "../../json.ts";
import type { Place } from "../../problems.ts";
import { amountIn, orderIn } from "../expression/amount.ts";
import { inUnit } from "../values/numbers.ts";
import type { Readings } from "../values/scope.ts";

/**
 * A variable's value as results hold it. Text such as `4 GHz` or `QPSK` that was used as a number is that number, in
 * the unit of the parameter that took it. `place` is where it was written.
 */
export function recorded<T extends Json>(value: T, place: Place, { numbers, units }: Readings): T | number {
  return typeof value === "string" && numbers.has(value) ? (numberOf(value, units.get(place)) ?? value) : value;
}

/** Without `unit`, a quantity is in its own unit without the prefix. */
export function numberOf(text: string, unit?: string): number | undefined {
  const amount = amountIn(text);
  return (unit === undefined ? undefined : inUnit(text, unit)) ?? (amount?.unit ? amount.re : orderIn(text));
}
