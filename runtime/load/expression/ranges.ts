import type { Json } from "../../block/json.ts";
import { LIMITS } from "../limits.ts";
import { type Amount, jsonOfAmount, real } from "./amount.ts";
import { series } from "./arithmetic.ts";
import { ExpressionError } from "./error.ts";
import { type Unit, withPrefix } from "./units.ts";

/** The values of a range that includes `to` if a step lands on it. */
export function countOf(from: number, step: number, to: number): number {
  return step === 0 ? 0 : Math.max(0, Math.floor((to - from) / step + 1e-9) + 1);
}

/** Rounded at the 15th digit of the largest value, so that -0.3 + 3 × 0.1 is 0. The values keep their unit's prefix. */
export function stepped(from: number, step: number, count: number, unit?: Unit, power = 0): Json[] {
  if (!Number.isInteger(count) || count < 1 || count > LIMITS.valueSize)
    throw new ExpressionError(`a range must have from 1 to ${LIMITS.valueSize} values, not ${count}`);
  const largest = Math.max(Math.abs(from), Math.abs(from + (count - 1) * step), Math.abs(step));
  const decimals = Math.max(0, 14 - Math.ceil(Math.log10(largest)));
  return Array.from({ length: count }, (_, i) => from + i * step).map((x) => {
    const value = decimals > 100 ? x : Number(x.toFixed(decimals)) + 0;
    return unit ? withPrefix(value, unit, power) : value + 0;
  });
}

/** MATLAB's `from:to` and `from:step:to`. */
export function colonRange(parts: Amount[]): Json[] {
  const { values, unit, power } = series(parts.length === 2 ? [parts[0], real(1), parts[1]] : parts);
  const [from, step, to] = values;
  const count = countOf(from, step, to);
  const text = (...numbers: number[]) => numbers.map((each) => jsonOfAmount(real(each, unit))).join(":");
  const isPython = parts.length === 3 && count <= 1 && from !== to && countOf(from, to, step) > 1;
  if (count > 0 && !isPython) return stepped(from, step, count, unit, power);
  const [start, stride, end] = isPython ? [from, to, step] : [from, Math.sign(to - from) * Math.abs(step) || 1, to];
  throw new ExpressionError(`a range is from:step:to, so ${text(from, step, to)} has ${count ? "one value" : "none"}`, {
    fix: `write ${text(start, stride, end)}`,
  });
}

/** Python's `range` and NumPy's `arange`, which stop before their end. */
export function openRange(args: Amount[]): Json[] {
  const [first, second, third = real(1)] = args;
  const { values, unit, power } = series(second ? [first, second, third] : [real(0), first, third]);
  const [from, to, step] = values;
  return stepped(from, step, step === 0 ? 0 : Math.max(0, Math.ceil((to - from) / step - 1e-9)), unit, power);
}

export function linspace(first: Amount, last: Amount, count: number): Json[] {
  const { values, unit, power } = series([first, last]);
  return stepped(values[0], count > 1 ? (values[1] - values[0]) / (count - 1) : 0, count, unit, power);
}
