import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../../runtime/block/problems.ts";
import { LIMITS } from "../../../runtime/load/limits.ts";
import { blockOf, chain, errorsOf, load } from "./fixture.ts";
import { fuzzing } from "./mutation.ts";

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const variables = (lines) => chain("probe", `variables:\n  ${lines.join("\n  ")}`);
const wrapper = (blocks) => `version: 1\ninputs: { in: x }\noutputs: { out: x }\nblocks:\n  ${blocks}`;
const nest = (count, blocks) =>
  Object.fromEntries(
    times(count, (i) => [`s${i}.yaml`, wrapper(i < count - 1 ? blocks(`./s${i + 1}.yaml`) : "x: { type: probe }")]),
  );
const doubling = (type) => `x: { type: ${type} }\n  y: { type: ${type} }\nconnections: [x -> y]`;

test.each([
  ["file size", `${chain("probe")}#${"x".repeat(1e6)}`, /characters, and the limit is 1000000/],
  [
    "aliases",
    variables(["v0: &v0 [1, 1]", ...times(25, (i) => `v${i + 1}: &v${i + 1} [*v${i}, *v${i}]`)]),
    /alias \*v\d+/,
  ],
  ["an alias inside its anchor", variables(["v: &v [*v]"]), /no anchor &v/],
  ["nesting", variables([`v: ${"[".repeat(5000)}${"]".repeat(5000)}`]), /nested deeper/],
  ["variables", variables(times(1001, (i) => `v${i}: 1`)), /1001 variables/],
  ["a variable cycle", variables(["x: $y + 1", "y: $z", "z: 2 * $x"]), /x -> y -> z -> x/],
  ["a variable chain", variables([...times(150, (i) => `v${i}: $v${i + 1}`), "v150: 1"]), /"v0" depends on a chain/],
  [
    "a growing list",
    variables(["v0: [1]", ...times(30, (i) => `v${i + 1}: [$v${i}, $v${i}]`)]),
    /"v\d+" is over the limit/,
  ],
  ["growing text", variables(["v0: x", ...times(40, (i) => `v${i + 1}: \${v${i}}\${v${i}}`)]), /grows past the limit/],
  ["expression depth", chain(`gain, factor: ${"(".repeat(900)}1${")".repeat(900)}`), /nested deeper/],
  ["expression length", chain(`gain, factor: ${"1+".repeat(2000)}1`), /longer than the limit/],
  [
    "copies of a long list",
    variables([`v: [${"1,".repeat(1100)}]`, ...times(950, (i) => `w${i}: $v`)]),
    /"w\d+" takes the lists of the flowgraph over the limit/,
  ],
  [
    "a long list over all points",
    `${variables([`v: [${"1,".repeat(3000)}]`, "x: 1"])}\nsweep: { x: { from: 1, to: 9000 } }`,
    /sweep over x .* list items over all points/,
  ],
  ["a range", `${variables(["x: 1"])}\nsweep: { x: { from: 0, to: 1e12 } }`, /range of x has 1000000000001 values/],
  ["points", `${variables(["x: 1", "y: 1"])}\nsweep: { x: &r { from: 1, to: 200 }, y: *r }`, /x, y .* 40000 points/],
  [
    "self-inclusion",
    chain("./s0.yaml"),
    /s0.yaml -> s1.yaml -> s0.yaml/,
    { ...nest(2, (type) => `x: { type: ${type} }`), "s1.yaml": wrapper("x: { type: ./s0.yaml }") },
  ],
  ["subgraph depth", chain("./s0.yaml"), /s16.yaml is nested deeper/, nest(20, (type) => `x: { type: ${type} }`)],
  ["blocks", chain("./s0.yaml"), /limit of 2000 blocks/, nest(15, doubling)],
  [
    "blocks over all points",
    chain("./s0.yaml", "variables: { x: 1 }\nsweep: { x: { from: 1, to: 9000 } }"),
    /blocks over all points/,
    nest(8, doubling),
  ],
])("%s", async (_, text, message, files) => {
  expect(await errorsOf(text, { files })).toMatchObject([
    { at: expect.stringMatching(/^main.yaml:\d/), message: expect.stringMatching(message) },
  ]);
});

test("the docs state every limit", () => {
  const page = readFileSync(new URL("../../../docs/flowgraphs.md", import.meta.url), "utf8");
  const stated = page.slice(page.indexOf("## Limits"), page.indexOf("### Memory")).match(/(?<=\| )[\d,]+(?= \|)/g);
  expect(stated.map((text) => Number(text.replaceAll(",", "")))).toEqual(Object.values(LIMITS));
});

test("constructor and its like are just names", async () => {
  const text = chain("gain, factor: $constructor + $toString", "variables: { constructor: 1, toString: 2 }");
  const experiment = await load(text.replace("  b:", "  valueOf:").replace("-> b", "-> valueOf"));
  expect(blockOf(experiment, "valueOf").params).toEqual({ factor: 3 });
});

test.each([
  [chain("constructor"), "unknown block type"],
  [chain("probe, __proto__: 1"), "has no parameter"],
  [chain("gain, factor: $constructor"), "unknown variable"],
  [chain("gain, factor: constructor(1)"), "unknown function"],
  [chain("gain, factor: $m.constructor", "variables: { m: { a: 1 } }"), "has no key"],
  [chain("probe").replace("-> c", "-> c.constructor"), "has no input"],
  [chain("probe", "variables: { __proto__: 1 }"), "cannot be called"],
  [chain("probe", "__proto__: 1"), "unknown key"],
])("or clear errors (%#)", async (text, message) => {
  expect(await errorsOf(text)).toMatchObject([{ message: expect.stringContaining(message) }]);
});

const FLOWGRAPH = chain(
  `wave, L: $n, label: "n=\${n}"`,
  `variables: { n: 4, m: [1, 2 * $n], k: "$n > 2 ? max($m) : -1" }
conditions: [{ require: $k != 0, message: "\${k}", warning: true }]
sweep: { n: { from: 4, to: 4, step: 1 } }
stop: { frames: 2 }`,
);
const STUDY = `version: 1
runs: { r: { flowgraph: f.yaml, label: R, set: { n: 4 }, stop: { frames: 1 } } }
figures: [{ name: f, kind: papr, x: { min: 1 }, series: [{ run: r, block: c }] }]
tables: [{ name: t, columns: [a], rows: [["\${fixed(at(r, 'n', 4).c.db[0], 1)}"]] }]
`;
const WORDS = [
  "",
  "null",
  "[]",
  "{}",
  "[[1]]",
  "{ a: 1 }",
  "-1",
  "1e999",
  "true",
  "$n",
  "$m",
  "$",
  '""',
  "__proto__",
  "constructor",
  "b",
  "(",
  ",",
  "\n",
  "*x",
  "\t",
];

test.each([
  ["flowgraph", FLOWGRAPH],
  ["study", STUDY],
])("a mutated %s loads or gives located errors", async (_, valid) => {
  const files = { "f.yaml": FLOWGRAPH.replace("sink", "papr") };
  await load(valid, { files });
  const spots = [...valid.matchAll(/\{[^{}]*\}|\[[^[\]]*\]/g), ...valid.matchAll(/[\w$]+|\S/g)];
  const survives = async (spot, word) => {
    try {
      const experiment = await load(valid.slice(0, spot.index) + word + valid.slice(spot.index + spot[0].length), {
        files,
      });
      experiment.tables?.([]);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      expect(error.problems.length).toBeGreaterThan(0);
      for (const { places } of error.problems)
        expect(places[0]).toMatchObject({ file: "main.yaml", line: expect.any(Number) });
    }
  };
  await fc.assert(fc.asyncProperty(fc.constantFrom(...spots), fc.constantFrom(...WORDS), survives), fuzzing(300));
});
