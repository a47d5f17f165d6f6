import { expect, test } from "vitest";
import { blockOf, chain, errorsOf, load } from "./fixture.ts";

const shared = (text) => `version: 1\n${text}`;

test("a file's own variables replace those that it takes, and the others follow", async () => {
  const text = chain("gain, factor: $scale", "variables_from: wave\nvariables: { L: 2 }");
  expect(blockOf(await load(text)).params.factor).toBe(0.5);
  expect(blockOf(await load(text, { set: { L: 8 } })).params.factor).toBe(0.125);
});

test("a condition that is taken blames the file's own line", async () => {
  expect(await errorsOf(chain("gain, factor: 1", "variables_from: wave\nvariables: { P: 2 }"))).toMatchObject([
    { message: "L (4) must not exceed P (2)", at: "main.yaml:8:17 wave.yaml:5:16" },
  ]);
});

test("paths are relative to the file that has them, a later file wins, and every file is a source", async () => {
  const files = {
    "lib/one.yaml": shared("variables_from: ./two.yaml\nvariables: { n: 1 }"),
    "lib/two.yaml": shared("variables: { data: x.bin }"),
    "lib/x.bin": "",
    "three.yaml": shared("variables: { n: 3 }"),
  };
  const text = chain("probe, read: $data, number: $n", "variables_from: [lib/one.yaml, three.yaml]");
  const experiment = await load(text, { files });
  expect(blockOf(experiment).params).toMatchObject({ read: "/home/lib/x.bin", number: 3 });
  expect(experiment.sources).toEqual(expect.arrayContaining(Object.keys(files).map((file) => `/home/${file}`)));
});

test("a study takes variables too", async () => {
  const files = { "link.yaml": chain("gain, factor: $g", "variables: { g: 1 }") };
  const study = shared("variables_from: wave\nruns: { r: { flowgraph: link.yaml, set: { g: $P } } }");
  expect(blockOf(await load(study, { files })).params.factor).toBe(8);
});

test.each([
  ["./base.yaml", "variables: { g: $h }", 'unknown variable "h"', "main.yaml:7:17 base.yaml:2:17"],
  ["./base.yaml", "variables_from: main.yaml", "main.yaml -> base.yaml -> main.yaml", "main.yaml:7:17 base.yaml:2:17"],
  ["./none.yaml", "", "cannot read none.yaml", "main.yaml:7:17"],
  ["wav", "", 'no shipped flowgraph is called "wav"', "main.yaml:7:17"],
  ["$g", "", "cannot use a variable", "main.yaml:7:17"],
])("taking from %s with %j is one error", async (name, base, message, at) => {
  const files = { "base.yaml": shared(base) };
  expect(await errorsOf(chain("gain, factor: $g", `variables_from: ${name}`), { files })).toMatchObject([
    { message: expect.stringContaining(message), at },
  ]);
});

test("a file of variables alone cannot run", async () => {
  expect(await errorsOf(shared("variables: { g: 1 }"))).toMatchObject([
    { message: "the flowgraph has no named blocks" },
  ]);
});
