import { type Display, intervalFields, type Quantity, quantityIn } from "../../runtime/block/display.ts";
import type { JsonObject } from "../../runtime/block/json.ts";
import { brief, fixed, scientific } from "../text/numbers.ts";
import { numberAt } from "./fields.ts";

/** A field that its block does not describe goes by its name. */
export function quantityOf(display: Display | undefined, field: string): Quantity {
  return quantityIn(display, field) ?? { label: field };
}

export function withUnit({ label, unit }: Pick<Quantity, "label" | "unit">): string {
  return unit ? `${label} (${unit})` : label;
}

/** Only a plain word gets a capital: a symbol or a field's name stays as it is. */
function capitalised(text: string): string {
  return text.replace(/^[a-z](?=[a-z]{2,}([ ,-]|$))/, (letter) => letter.toUpperCase());
}

/** What a figure of the field is called, and its axis. */
export function wordsFor(display: Display | undefined, field: string): { title: string; label: string } {
  const quantity = quantityIn(display, field);
  if (!quantity) return { title: field, label: field };
  return { title: quantity.title ?? capitalised(quantity.label), label: capitalised(withUnit(quantity)) };
}

export function formatOf({ format = "" }: Quantity): (value: number) => string {
  const [, digits = "4", style] = /^\.(\d\d?)([efg])$/.exec(format) ?? [];
  if (style === "e") return (value) => scientific(value, Number(digits));
  if (style === "f") return (value) => fixed(value, Number(digits));
  return (value) => brief(value, Math.max(1, Number(digits)));
}

/** A number with its confidence interval. `bound` says that an error rate saw no errors, so `high` is all that is known. */
export function estimateAt(result: JsonObject, field: string, { errorRate }: Quantity) {
  const [value, low, high] = [field, ...intervalFields(field)].map((path) => numberAt(result, path));
  return { value, low, high, bound: errorRate !== undefined && value === 0 };
}
