import { show } from "../../block/problems.ts";
import { type Amount, jsonOfAmount, real } from "./amount.ts";
import { ExpressionError } from "./error.ts";
import { converted, RADIAN, shifted, siUnit, type Unit } from "./units.ts";

const textOf = (amount: Amount) => String(jsonOfAmount(amount));

/** The number in its unit without the prefix, and an angle in radians. */
export function magnitude(amount: Amount): number {
  const { re, im, unit } = amount;
  if (im !== 0) throw new ExpressionError(`${show(textOf(amount))} is complex, where a real number is needed`);
  return unit?.dimension === RADIAN.dimension ? converted(re, unit, RADIAN) : re;
}

/** Amounts in the first of their units. A bare number is in Hz, s, m, dB or radians, but a speed has no usual unit. */
export function alike(amounts: Amount[]): { values: number[]; unit?: Unit } {
  const unit = amounts.find((each) => each.unit)?.unit;
  const values = amounts.map((amount) => {
    const value = amount.unit ? amount.re : magnitude(amount);
    if (!unit || (value === 0 && !amount.unit)) return value;
    if (!amount.unit && unit.dimension === "a speed") {
      throw new ExpressionError(`${value} has no unit, but the speed beside it has one`, {
        fix: `write ${value} km/h or ${value} m/s`,
      });
    }
    return converted(value, amount.unit ?? (unit.dimension === RADIAN.dimension ? RADIAN : unit), unit);
  });
  return { values, unit };
}

/** The values of a range or a sweep, in one unit. In `1:1:4 GHz` the ones may be meant in Hz or in GHz. */
export function series(amounts: Amount[]): { values: number[]; unit?: Unit; power: number } {
  const { unit, power = 0, re = 0 } = amounts.find((each) => each.unit && each.re !== 0) ?? {};
  const distance = (a: number, b: number) => Math.abs(Math.log(Math.abs(a / b)));
  const bare = amounts.find((each) => !each.unit && distance(each.re, shifted(re, -power)) < distance(each.re, re));
  if (unit && bare) {
    throw new ExpressionError(`${bare.re} has no unit, but other values here are in multiples of ${unit.name}`, {
      fix: "write the unit after every value, and after the step of a range",
    });
  }
  const common = unit ?? amounts.find((each) => each.unit)?.unit;
  return { ...alike(amounts.map((each) => (each.unit ? each : { ...each, unit: common }))), power };
}

function sum(a: Amount, b: Amount, sign: number): Amount {
  if (!a.unit && !b.unit) return { re: a.re + sign * b.re, im: a.im + sign * b.im };
  const { values, unit } = alike([a, b]);
  return real(values[0] + sign * values[1], unit);
}

/** `$speed / 3.6` and `$carrier * 1e9` expect a bare number, and would convert one with a unit twice. */
function refuseConversion(amount: Amount, factor: number): void {
  const { unit, power = 0 } = amount;
  const byHand =
    unit?.name === "deg"
      ? [Math.PI, 1 / 180, Math.PI / 180]
      : unit?.dimension === "a speed"
        ? [3.6, 1 / 3.6, 3600, 1 / 3600]
        : [];
  const factors = Math.abs(power) >= 6 ? [10 ** power] : byHand;
  if (!factors.some((each) => Math.abs(factor / each - 1) < 1e-12)) return;
  throw new ExpressionError(`this expression converts units by hand, but its ${textOf(amount)} has a unit already`, {
    fix: "remove the factor, since a value with a unit is converted for its parameter",
  });
}

/** `sign` is 1 for a product and -1 for a quotient. */
function product(a: Amount, b: Amount, sign: number): Amount {
  const apply = (x: number, y: number) => (sign > 0 ? x * y : x / y);
  if (a.im !== 0 || b.im !== 0) {
    if ([a, b].some(({ unit }) => unit && unit.dimension !== RADIAN.dimension))
      throw new ExpressionError("a complex number cannot have a unit");
    const [x, y] = [a, b].map((each) => (each.unit ? magnitude(each) : each.re));
    const scale = sign > 0 ? 1 : y * y + b.im * b.im;
    return { re: (x * y - sign * a.im * b.im) / scale, im: (a.im * y + sign * x * b.im) / scale };
  }
  if (!b.unit || (!a.unit && sign > 0)) {
    if (a.unit) refuseConversion(a, apply(1, b.re));
    if (b.unit) refuseConversion(b, a.re);
    return real(apply(a.re, b.re), a.unit ?? b.unit);
  }
  const [m, s] = [0, 1].map((i) => (a.unit?.powers[i] ?? 0) + sign * (b.unit?.powers[i] ?? 0));
  return real(apply(inSi(a), inSi(b)), siUnit(m, s));
}

const inSi = ({ re, unit }: Amount) => re / (unit?.perSi ?? 1);

export function exponential({ re, im }: Amount): Amount {
  return im === 0 ? real(Math.exp(re)) : { re: Math.exp(re) * Math.cos(im), im: Math.exp(re) * Math.sin(im) };
}

export function power(base: Amount, exponent: Amount): Amount {
  if (base.im === 0 && exponent.im === 0) {
    const [m, s] = (base.unit?.powers ?? [0, 0]).map((each) => each * magnitude(exponent) + 0);
    return real(inSi(base) ** magnitude(exponent), siUnit(m, s));
  }
  // By multiplying, so that 1j^2 is exactly -1.
  if (exponent.im === 0 && Number.isInteger(exponent.re) && Math.abs(exponent.re) <= 64) {
    const factors = Array.from({ length: Math.abs(exponent.re) }, () => base);
    return factors.reduce((result, each) => product(result, each, Math.sign(exponent.re)), real(1));
  }
  const logarithm = { re: Math.log(Math.hypot(base.re, base.im)), im: Math.atan2(base.im, base.re) };
  return exponential(product(logarithm, exponent, 1));
}

const comparing = (test: (a: number, b: number) => boolean) => (a: Amount, b: Amount) => {
  const { values } = alike([a, b]);
  return test(values[0], values[1]);
};

export const OPERATORS: Readonly<Record<string, (a: Amount, b: Amount) => Amount | boolean>> = {
  "+": (a, b) => sum(a, b, 1),
  "-": (a, b) => sum(a, b, -1),
  "*": (a, b) => product(a, b, 1),
  "/": (a, b) => product(a, b, -1),
  "%"(dividend, divisor) {
    const { values, unit } = alike([dividend, divisor]);
    const [a, b] = values;
    // With the sign of b, as in Python and MATLAB.
    return real((a % b) + ((a % b) * b < 0 ? b : 0), unit);
  },
  "^": power,
  "<": comparing((a, b) => a < b),
  "<=": comparing((a, b) => a <= b),
  ">": comparing((a, b) => a > b),
  ">=": comparing((a, b) => a >= b),
};
