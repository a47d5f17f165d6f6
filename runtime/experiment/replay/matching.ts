// Whether a variable's recorded value is the one that a user typed, in any spelling that `--set` takes.
import type { Registry } from "../../block/define.ts";
import type { Graph } from "../../block/graph.ts";
import { isRecord, type Json, own, sameJson } from "../../block/json.ts";
import type { ParamSchemas, ValueSchema } from "../../block/params.ts";
import { amountIn, orderIn } from "../../load/expression/amount.ts";
import { equal } from "../../load/expression/evaluate.ts";
import { outcomeOf } from "../../load/values/formula.ts";
import { inUnit } from "../../load/values/numbers.ts";
import { nodeOf } from "../../load/yaml/node.ts";

/** These have several units without a prefix, so a bare number does not tell which one it is in. */
const OF_SEVERAL_UNITS = ["a speed", "an angle"];

/** Results hold a quantity in the unit of the parameter that took it: these are the units of those that hold `value`. */
export function unitsHolding(value: number, { blocks }: Graph, registry: Registry): string[] {
  function inFields(fields: ParamSchemas, held: Json): string[] {
    return Object.entries(isRecord(held) ? held : {}).flatMap(([key, each]) => within(own(fields, key) ?? {}, each));
  }
  function within(schema: ValueSchema, held: Json, outer?: string): string[] {
    const { anyOf, items, properties, unit = outer } = schema;
    if (anyOf) return anyOf.flatMap((branch) => within(branch, held, unit));
    if (items && Array.isArray(held)) return held.flatMap((each) => within(items, each, unit));
    if (properties) return inFields(properties, held);
    return unit && held === value ? [unit] : [];
  }
  return blocks.flatMap(({ type, params }) => inFields(registry.get(type)?.params ?? {}, params));
}

/** Numbers match to so many digits. */
export function spells(typed: string, value: Json, digits: number, unitsOf: (value: number) => string[]): boolean {
  const node = nodeOf(typed.trim(), { place: { file: "--at" } });
  const meant = (node.kind === "scalar" ? outcomeOf(node) : undefined) ?? typed.trim();
  if (typeof value !== "number") {
    const isSpeed = typeof value === "string" && amountIn(value)?.unit?.dimension === "a speed";
    return sameJson(value, meant) || (!(isSpeed && !amountIn(String(meant))?.unit) && equal(value, meant));
  }
  const numbers = typeof meant === "string" ? numbersIn(meant, () => unitsOf(value)) : [meant];
  return numbers.some((each) => typeof each === "number" && each.toPrecision(digits) === value.toPrecision(digits));
}

function numbersIn(text: string, units: () => string[]): number[] {
  const amount = amountIn(text);
  if (!amount?.unit) return text === "" ? [] : [orderIn(text) ?? Number(text)];
  const converted = units().flatMap((unit) => inUnit(text, unit) ?? []);
  return converted.length > 0 || OF_SEVERAL_UNITS.includes(amount.unit.dimension) ? converted : [amount.re];
}
