import type { Json } from "../../block/json.ts";
import { amountIn, orderIn } from "../expression/amount.ts";
import { hasDollar } from "../values/formula.ts";
import { isRange } from "../values/lists.ts";
import { inUnit } from "../values/numbers.ts";
import type { Readings, Written } from "../values/scope.ts";
import { follow } from "../values/variables.ts";

/**
 * A variable's value as results hold it. Text such as `4 GHz` or `QPSK` that was used as a number is that number, in
 * the unit of the parameter that took it. A range stays as it was written, since 10:20:30 may be a time of day.
 */
export function recorded<T extends Json>(
  value: T,
  written: Written,
  { numbers, units }: Readings,
): T | number | string {
  const { node } = follow(written);
  if (isRange(node) && !hasDollar(node)) return node.text;
  return typeof value === "string" && numbers.has(value) ? (numberOf(value, units.get(node.place)) ?? value) : value;
}

/** Without `unit`, a quantity is in its own unit without the prefix. */
export function numberOf(text: string, unit?: string): number | undefined {
  const amount = amountIn(text);
  return (unit === undefined ? undefined : inUnit(text, unit)) ?? (amount?.unit ? amount.re : orderIn(text));
}
