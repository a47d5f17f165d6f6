// Between expressions, an amount travels as its text, such as "4 GHz" or "1+2j". So it is still text where text is wanted.
import { show } from "../../block/problems.ts";
import { ExpressionError } from "./error.ts";
import { shifted, type Unit, unitNamed } from "./units.ts";

/** A number that may be complex, or have a unit. */
export interface Amount {
  re: number;
  im: number;
  unit?: Unit;
  /** The power of ten of the unit's prefix: 9 for GHz. `re` already includes this factor. */
  power?: number;
}

/** A number without its sign. Python groups thousands with underscores, but 2024_01 is a name. */
export const DIGITS = String.raw`(?:(?:\d{1,3}(?:_\d{3})+|\d+)(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?`;

const WITH_SUFFIX = new RegExp(`^([-+]?${DIGITS}) ?([\\p{L}°%].*)$`, "u");
const COMPLEX = new RegExp(`^(?:([-+]?${DIGITS}) ?(?=[-+]))?([-+]?) ?(${DIGITS})[ijJ]$`);
const LONGEST = 100;

export const real = (re: number, unit?: Unit): Amount => ({ re, im: 0, unit });

export const numberFrom = (digits: string) => Number(digits.replaceAll("_", ""));

/** Replaces typographic signs and spaces, as pasted from a paper, with their ASCII forms. */
export function plainSigns(text: string): string {
  return text
    .replace(/−|^–/g, "-")
    .replace(/[\u00A0\u2009\u202F]/g, " ")
    .trim();
}

/** Splits text such as `4 GHz` into its number and its suffix, which need not be a valid unit. */
export function partsOfQuantity(text: string): [number, string] | undefined {
  const match = text.length > LONGEST ? null : WITH_SUFFIX.exec(plainSigns(text).replace(/ +/, " "));
  return match && !/^[eE][-+]?\d/.test(match[2]) ? [numberFrom(match[1]), match[2]] : undefined;
}

/** What text such as `300ns` or `1 - 0.5i` stands for. */
export function amountIn(text: string): Amount | undefined {
  if (text.length > LONGEST) return undefined;
  const [, re = "0", sign, im] = COMPLEX.exec(plainSigns(text)) ?? [];
  const [number = Number.NaN, suffix = ""] = partsOfQuantity(text) ?? [];
  const written = unitNamed(suffix);
  const amount = im
    ? { re: numberFrom(re), im: numberFrom(sign + im) + 0 }
    : written && { re: shifted(number, written.power) + 0, im: 0, ...written };
  return amount && Number.isFinite(amount.re + amount.im) ? amount : undefined;
}

export function jsonOfAmount({ re, im, unit }: Amount): number | string {
  if (im !== 0) return `${re}${im < 0 ? "" : "+"}${im}j`;
  // Adding zero turns -0 into 0.
  return unit ? `${re} ${unit.name}` : re + 0;
}

/** The points of the constellation that text such as `QPSK` or `16-QAM` names. */
export function orderIn(text: string): number | undefined {
  const name = text.trim();
  if (/^(b|2[- ]?)psk$/i.test(name)) return 2;
  if (/^(q|4[- ]?)psk$/i.test(name)) return 4;
  const points = /^(?:(\d{1,9})[-_ ]?qam|qam[-_ ]?(\d{1,9}))$/i.exec(name);
  return points ? Number(points[1] ?? points[2]) : undefined;
}

/** Throws for a name such as 8PSK, which gives a number of points but matches no supported constellation. */
export function refuseOtherModulation(text: string, variable?: string): void {
  if (!/[pfa]sk|msk|pam/i.test(text) || !/^[\w/π -]{3,12}$/.test(text)) return;
  throw new ExpressionError(`there is no modulation ${show(text)}: an order names BPSK, QPSK or a square QAM`, {
    fix: "choose BPSK, QPSK, 16QAM, 64QAM, 256QAM or 1024QAM",
    variable,
  });
}
