import fc from "fast-check";
import { expect, it } from "vitest";
import { jsonPieces, parseJsonBytes } from "../../host/files/large-json.ts";

const textOf = (...words) => [...jsonPieces(...words)].join("");

it("writes and reads in parts what JSON does at once", () => {
  const agrees = (value) => {
    expect(textOf(value)).toBe(JSON.stringify(value));
    expect(JSON.stringify(parseJsonBytes(Buffer.from(textOf(value, "  ")), 0))).toBe(JSON.stringify(value));
  };
  fc.assert(fc.property(fc.jsonValue(), agrees), { seed: 1 });
  agrees({ 'a\\":,]': ["\\", '",', "µ"], gone: undefined, long: Array.from({ length: 40_000 }, (_, i) => i / 7) });
});

it("indents as JSON does, but keeps a list of numbers on one line", () => {
  const value = { a: [{ b: "c" }, [], {}], d: "NUMBERS" };
  expect(textOf({ ...value, d: [1, 2] }, "  ")).toBe(JSON.stringify(value, null, 2).replace('"NUMBERS"', "[1,2]"));
});

it.each(['{"a":[1,2]', '{"a":[1,2}', '{"a"}', "[1,,2]", '{"a":{"b":1}'])("refuses %s", (text) => {
  expect(() => parseJsonBytes(Buffer.from(text), 0)).toThrow(SyntaxError);
});
