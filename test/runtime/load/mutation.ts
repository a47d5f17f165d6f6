import fc from "fast-check";

/** Seeded. FUZZ=100 tries a hundred times as many cases, and other ones; give vitest `--testTimeout 0` with it. */
export function fuzzing(numRuns) {
  const factor = Number(process.env.FUZZ ?? 1);
  return { seed: factor, numRuns: numRuns * factor };
}

export const NUMBERS = ["0", "1", "2", "3", "7", "-1", "0.5", "1e-300", "1e12", "1e300", "1e999", "4294967297"];
export const NAMES = ["__proto__", "constructor", "toString", "length", "in", "out", "type"];
const SHAPES = ["", "null", "true", "[]", "{}", "[[1]]", "[1, 2]", "{ a: 1 }", '""', "$", "*x", "&x 1"];
const MARKS = ["(", ",", ":", "\n", "\t", "#", "->", ".", "\u00A0", "\uD800"];

/** `text` with up to three of its words, marks or bracketed parts replaced, by others of its own or by awkward ones. */
export function mutants(text) {
  const spots = [...text.matchAll(/\{[^{}]*\}|\[[^[\]]*\]/g), ...text.matchAll(/[\w$]+|\S/g)];
  const numbers = [...text.matchAll(/(?<!\w)\d[\d.]*/g)];
  const words = [...text.matchAll(/\$?[A-Za-z]\w*/g)];
  const any = (list) => fc.constantFrom(...list);
  const edit = fc.oneof(
    fc.tuple(any(spots), any([...NUMBERS, ...NAMES, ...SHAPES, ...MARKS])),
    fc.tuple(any(words), any(words.map(([word]) => word))),
    { weight: 2, arbitrary: fc.tuple(any(numbers), any(NUMBERS)) },
  );
  return fc
    .array(edit, { minLength: 1, maxLength: 3 })
    .map((edits) =>
      edits
        .toSorted(([a], [b]) => b.index - a.index)
        .reduce((now, [spot, word]) => now.slice(0, spot.index) + word + now.slice(spot.index + spot[0].length), text),
    );
}
