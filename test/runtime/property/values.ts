import fc from "fast-check";

/** Choices that follow from a seed. */
export function chooser(seed) {
  const [numbers] = fc.sample(fc.noBias(fc.infiniteStream(fc.nat(2 ** 31 - 1))), { seed, numRuns: 1 });
  const below = (count) => numbers.next().value % count;
  return { below, pick: (list) => list[below(list.length)], chance: (share) => below(1000) < 1000 * share };
}

const INTEGERS = [0, 1, 1, 2, 2, 3, 4, 5, 7, 8, 16, 31, 64, 144];
const NUMBERS = [0, 1e-3, 0.05, 0.1, 0.25, 0.5, 1, 1.5, 2, 3, 10, 40, 1000, -0.3, -1, -20];
/** Values that are usual in a unit, and lie far from those above. */
const BY_UNIT = { Hz: [6000, 48e3, 1e6, 30.72e6], s: [30e-9, 300e-9, 2e-6], m: [150, 900], "m/s": [30, 500] };
/** Stand for the ends of a range that has none. */
const FAR = [1e6, 4e9, 1e15, 1e-12, -1e6, -4e9];
const WORDS = ["", "a", "burst", "two words"];
/** A count's upper end is tried only up to here. Beyond it, one frame takes seconds. */
const MOST_AFFORDED = 1024;

function numberFor(schema, { pick, chance }, { sizes, isWild }) {
  const { minimum, maximum, exclusiveMinimum, exclusiveMaximum, type, unit } = schema;
  const isInteger = type === "integer";
  const step = isInteger ? 1 : 1e-6;
  const [least, most] = [minimum ?? exclusiveMinimum + step, maximum ?? exclusiveMaximum - step];
  const fits = (value) => !(value < least || value > most) && (!isInteger || Number.isInteger(value));
  if (isWild && chance(0.3)) return pick([...FAR.filter(fits), ...[least, most].filter(Number.isFinite)]);
  const ends = [least, most].filter((end) => Math.abs(end) <= (isInteger ? MOST_AFFORDED : Infinity));
  if (ends.length > 0 && chance(0.2)) return pick(ends);
  const near = typeof schema.default === "number" ? [0.5, 2].map((factor) => factor * schema.default) : [];
  const usual = isInteger ? (chance(0.5) ? sizes : INTEGERS) : chance(0.6) && BY_UNIT[unit] ? BY_UNIT[unit] : NUMBERS;
  const fitting = [...usual, ...near].filter(fits);
  return pick(fitting.length > 0 ? fitting : ends);
}

/** A value that a schema allows. `hints` has `sizes` that suit the block's input, and gives paths. */
function valueFor(schema, choose, hints) {
  const { pick, chance, below } = choose;
  if (schema.anyOf) return valueFor({ unit: schema.unit, ...pick(schema.anyOf) }, choose, hints);
  if (schema.enum) return pick(schema.enum);
  if (schema.format) return hints.path(schema.format);
  if (schema.type === "boolean") return chance(0.5);
  if (schema.type === "string") return pick(WORDS);
  if (schema.type === "object") return paramsFor(schema.properties, choose, hints);
  if (schema.type !== "array") return numberFor(schema, choose, hints);
  const length = Math.min((schema.minItems ?? 0) + pick([0, 1, 2, below(9)]), schema.maxItems ?? Infinity);
  return Array.from({ length }, () => valueFor({ unit: schema.unit, ...schema.items }, choose, hints));
}

export function paramsFor(schemas, choose, hints) {
  const share = choose.pick([0.1, 0.3, 0.6]);
  const given = Object.entries(schemas).filter(
    ([, schema]) => (!schema.optional && schema.default === undefined) || choose.chance(share),
  );
  return Object.fromEntries(given.map(([name, schema]) => [name, valueFor(schema, choose, hints)]));
}

/** A subgraph's variables have no schemas. Its sizes shrink together, and now and then one is on its own. */
export function variablesFor(defaults, { pick, chance }) {
  const shrink = pick([8, 8, 16, 32]);
  return Object.fromEntries(
    Object.entries(defaults).flatMap(([name, value]) => {
      if (chance(0.06)) return [[name, pick(typeof value === "number" ? INTEGERS : NUMBERS)]];
      if (typeof value !== "number") return [];
      return [[name, value >= 16 ? Math.ceil(value / shrink) : pick([1, 2, value])]];
    }),
  );
}
