import { ExpressionError } from "./error.ts";

/** A unit without a prefix. */
export interface Unit {
  name: string;
  /** What it measures. Units of one dimension convert into each other. */
  dimension: string;
  /** Its powers of the metre and the second. */
  powers: readonly [number, number];
  /** How many of it make the SI unit. */
  perSi: number;
}

/** A unit as it was written: `power` is 9 for GHz. */
export interface Prefixed {
  unit: Unit;
  power: number;
}

const define = (name: string, dimension: string, m = 0, s = 0, perSi = 1): Unit => ({
  name,
  dimension,
  powers: [m, s],
  perSi,
});

const HERTZ = define("Hz", "a frequency", 0, -1);
const SECOND = define("s", "a time", 0, 1);
const METRE = define("m", "a distance", 1);
const METRES_A_SECOND = define("m/s", "a speed", 1, -1);
export const RADIAN = define("rad", "an angle");

const PREFIXES: Readonly<Record<string, number>> = {
  ...{ p: -12, n: -9, u: -6, "\u00B5": -6, "\u03BC": -6, m: -3, c: -2 },
  ...{ "": 0, k: 3, K: 3, M: 6, G: 9, g: 9, T: 12 },
};

/** The first group of a pattern is the prefix. */
const SPELLINGS: [RegExp, Unit][] = [
  [/^([mkKMGgT]?)(?:[Hh][Zz]|[Hh]ertz)$/, HERTZ],
  [/^([kKMGg]?)(?:Sa?\/s|[Ss]ps|SPS|samples\/s)$/, HERTZ],
  [/^([pnu\u00B5\u03BCm]?)(?:s|secs?|seconds?)$/, SECOND],
  [/^([mckK]?)(?:m|met(?:re|er)s?)$/, METRE],
  [/^(k?)m\/s(?:ec)?$/, METRES_A_SECOND],
  [/^()(?:km\/hr?|kmp?h|kph)$/i, define("km/h", "a speed", 1, -1, 3.6)],
  [/^()mph$/, define("mph", "a speed", 1, -1, 1 / 0.44704)],
  [/^(m?)rad(?:ians?)?$/, RADIAN],
  [/^()(?:°|deg(?:rees?)?)$/i, define("deg", "an angle", 0, 0, 180 / Math.PI)],
  [/^()db$/i, define("dB", "a ratio in dB")],
  [/^()dbm$/i, define("dBm", "a power level")],
  [/^()samples?$/, define("samples", "a number of samples")],
  [/^()cycles?\/sample$/, define("cycles/sample", "a normalised frequency")],
];

export function unitNamed(text: string): Prefixed | undefined {
  // "mhz" is ambiguous: it may mean mHz or MHz.
  if (text === "mhz" || text === "mHZ") return undefined;
  for (const [pattern, unit] of SPELLINGS) {
    const prefix = pattern.exec(text)?.[1];
    if (prefix !== undefined) return { unit, power: PREFIXES[prefix] };
  }
  const [, m, s] = /^m\^(-?[\d.]+)·s\^(-?[\d.]+)$/.exec(text) ?? [];
  const derived = m === undefined ? undefined : siUnit(Number(m), Number(s));
  return derived && { unit: derived, power: 0 };
}

/** A parameter's unit. One of a plugin's own, such as V, is a dimension by itself. */
export function declaredUnit(name: string): Prefixed {
  return unitNamed(name) ?? { unit: define(name, `in ${name}`), power: 0 };
}

/** 3 for `kV` where the unit is `V`. */
export function prefixOf(text: string, unit: string): number | undefined {
  const prefix = text.slice(0, -unit.length);
  return text.endsWith(unit) && Object.hasOwn(PREFIXES, prefix) ? PREFIXES[prefix] : undefined;
}

/** The SI unit with these powers of the metre and the second. Undefined if it is dimensionless. */
export function siUnit(m: number, s: number): Unit | undefined {
  if (m === 0 && s === 0) return undefined;
  const named = [HERTZ, SECOND, METRE, METRES_A_SECOND].find(({ powers }) => powers[0] === m && powers[1] === s);
  return named ?? define(`m^${m}·s^${s}`, `in m^${m}·s^${s}`, m, s);
}

/** `15 kHz` for 15000 in Hz and the power 3. */
export function withPrefix(value: number, unit: Unit, power: number): string {
  const prefix = Object.keys(PREFIXES).find((each) => PREFIXES[each] === power) ?? "";
  return unitNamed(prefix + unit.name)?.power === power
    ? `${shifted(value, -power)} ${prefix}${unit.name}`
    : `${value} ${unit.name}`;
}

/** `value` times a power of ten, on its decimal digits, so that 300 ns is exactly 300e-9. */
export function shifted(value: number, power: number): number {
  if (power === 0 || !Number.isFinite(value)) return value;
  const [digits, exponent] = value.toExponential().split("e");
  return Number(`${digits}e${Number(exponent) + power}`);
}

export function converted(value: number, from: Unit, to: Unit): number {
  if (from.dimension !== to.dimension) {
    throw new ExpressionError(`${value} ${from.name} is ${from.dimension}, but beside it is ${to.dimension}`, {
      fix: `give both in ${to.name}, or both in ${from.name}`,
    });
  }
  if (from.perSi === to.perSi) return value;
  const exact = (value / from.perSi) * to.perSi;
  // 3 m/s equals 10.8 km/h only up to rounding error.
  const short = Number(exact.toPrecision(12));
  return Math.abs(short - exact) <= 4e-16 * Math.abs(exact) ? short : exact;
}
