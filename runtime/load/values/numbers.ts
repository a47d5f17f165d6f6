// Converts text such as `4 GHz`, `1+2j` or `QPSK` to the number that a parameter takes.

import { type Json, own } from "../../block/json.ts";
import type { ValueSchema } from "../../block/params.ts";
import { show } from "../../block/problems.ts";
import { type Amount, amountIn, orderIn, partsOfQuantity, refuseOtherModulation } from "../expression/amount.ts";
import { ExpressionError } from "../expression/error.ts";
import { converted, declaredUnit, prefixOf, shifted, unitNamed } from "../expression/units.ts";

/** A parameter, or a part of one. */
export interface Target {
  /** How messages call it, and its last key. */
  label: string;
  key: string;
  schema: ValueSchema;
  unit?: string;
  /** The parameters beside it. */
  others: Readonly<Record<string, ValueSchema>>;
}

/** `text` in a declared unit, if it is a quantity of that dimension. */
export function inUnit(text: string, name: string): number | undefined {
  const [amount, { unit, power }] = [amountIn(text), declaredUnit(name)];
  if (amount?.unit?.dimension === unit.dimension) return shifted(converted(amount.re, amount.unit, unit), -power);
  const [number = 0, suffix = ""] = partsOfQuantity(text) ?? [];
  const prefix = unitNamed(name) ? undefined : prefixOf(suffix, name);
  return prefix === undefined ? undefined : shifted(number, prefix);
}

/** A number or `[re, im]`. With a unit, such a pair is a range. */
function takesComplex({ anyOf = [], unit }: ValueSchema): boolean {
  const isPair = ({ items, minItems, maxItems }: ValueSchema) =>
    items?.type === "number" && minItems === 2 && maxItems === 2;
  return unit === undefined && anyOf.some(isPair);
}

/** Undefined if the text is no such number. Throws an ExpressionError if it is one that the parameter cannot take. */
export function numberFor(text: string, target: Target): Json | undefined {
  const { label, key, schema, unit } = target;
  if (!unit && (schema.enum || /order|modulation/i.test(key))) {
    const order = orderIn(text);
    if (order !== undefined) return order;
    refuseOtherModulation(text);
  }
  const number = unit === undefined ? undefined : inUnit(text, unit);
  const amount = amountIn(text);
  if (number !== undefined || !amount) return number;
  if (!amount.unit) {
    if (amount.im === 0 || takesComplex(schema)) return amount.im === 0 ? amount.re : [amount.re, amount.im];
    throw new ExpressionError(`${label} must be real, not ${show(text)}`);
  }
  if (!unit && amount.unit.name === "samples") return amount.re;
  const takes = unit ? `is in ${unit}` : "takes no unit";
  throw new ExpressionError(`${label} ${takes}, but ${text.trim()} is ${amount.unit.dimension}`, {
    fix: unitFix(text.trim(), amount, target),
  });
}

/** How to convert the written unit to the parameter's unit by way of the sample rate, keyed by the two units. */
const BY_RATE: Readonly<Record<string, string>> = {
  "cycles/sample Hz": "TEXT / RATE",
  "cycles/doppler_period Hz": "TEXT / RATE * PERIOD",
  "samples s": "round(TEXT * RATE)",
  "s samples": "TEXT / RATE",
  "Hz cycles/sample": "TEXT * RATE",
};

const EXAMPLES: Readonly<Record<string, string>> = {
  "a frequency": "15 kHz or 4 GHz",
  "a time": "300 ns or 1 us",
  "a distance": "150 m or 5 km",
  "a speed": "500 km/h or 30 m/s",
  "an angle": "0.5 rad or 45 deg",
};

function unitFix(text: string, { re, unit: written }: Amount, { key, schema, unit, others }: Target): string {
  const isTwin = ([name, other]: [string, ValueSchema]) =>
    name.startsWith(`${key}_`) && other.unit !== undefined && inUnit(text, other.unit) !== undefined;
  const twin = Object.entries(others).find(isTwin)?.[0];
  if (twin) return `write ${twin}: ${text} in place of ${key}`;
  const counted = unit ?? (schema.type === "integer" ? "samples" : "");
  const formula = own(BY_RATE, `${counted} ${written?.name}`);
  const period = formula?.includes("PERIOD") ? " and doppler_period for PERIOD" : "";
  const bare = formula && unit === "Hz" ? `; where no sample rate is known, write ${re}` : "";
  if (formula)
    return `write ${formula.replace("TEXT", text)}, with the sample rate and its unit for RATE${period}${bare}`;
  if (unit === "dB" && written?.name === "dBm") return "write the difference between two levels, in dB";
  if (unit) return `${unitChoice(unit)}; in an expression, give each factor its unit`;
  if (written?.name === "dB") return `write 10^(${re}/20) for an amplitude, or 10^(${re}/10) for a power`;
  return 'write a bare number, in the unit that "chirpflow blocks TYPE" gives for the parameter';
}

function unitChoice(unit: string): string {
  const examples = own(EXAMPLES, declaredUnit(unit).unit.dimension);
  return examples ? `write it like ${examples}, or as a bare number in ${unit}` : `write it as a number in ${unit}`;
}

/** The fix for text that was meant as a number, but is none. */
export function spellingFix(text: string, unit?: string): string | undefined {
  const bare = text.trim().replace(/^\((.*)\)$/, "$1");
  if (/^(none|nil|nan)$/i.test(bare)) return "write null to leave it unset";
  if (/^[-+]?(np\.|math\.|\.)?inf(inity)?$/i.test(bare)) return "write a large finite number";
  if (/^[-+]?[1-9]\d{0,2}((,\d{3})+|( \d{3})+)$/.test(bare))
    return `write ${bare.replace(/[, ]/g, "")}, with no thousands mark; decimals have a point, as in 1.5`;
  if (/^[-+]?\d+,\d+([eE][-+]?\d+)? ?[\p{L}/]*$/u.test(bare))
    return `write decimals with a point, as in ${bare.replace(",", ".")}`;
  if (/^[-+\d.e]+([, ] *[-+\d.e]+)+$/.test(bare) && !/ [-+]/.test(bare.replaceAll(", ", ",")))
    return `to sweep a variable over these values, write [${bare.split(/[, ]+/).join(", ")}]`;
  const [number = 0, suffix] = partsOfQuantity(text) ?? [];
  if (suffix === undefined || !/^[\p{L}/%]+$/u.test(suffix) || suffix.endsWith("/pi")) return undefined;
  if (suffix === "%") return `write ${shifted(number, -2)}`;
  if (suffix === "pi" || suffix === "π") return `write ${number} * pi`;
  if (/^mhz$/i.test(suffix)) return `write ${number} MHz for megahertz, or ${number} mHz for millihertz`;
  const power = own({ k: 3, K: 3, M: 6, G: 9, u: -6, n: -9 }, suffix);
  if (power !== undefined && !/\/h$/.test(unit ?? "")) return `write ${shifted(number, power)}`;
  return `${show(suffix)} is no known unit${unit ? `: ${unitChoice(unit)}` : ", and the parameter takes none"}`;
}
