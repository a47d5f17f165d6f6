import { readFileSync } from "node:fs";
import { Ajv } from "ajv";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { BUILT_IN } from "../../../host/built-in.ts";
import { nodeHost } from "../../../host/node-host.ts";
import { describeSubgraphs } from "../../../runtime/load/experiment.ts";
import { flowgraphSchema, studySchema } from "../../../runtime/load/schema.ts";
import { chain, memoryHost, registry } from "./fixture.ts";

const schemas = { flowgraph: flowgraphSchema(BUILT_IN, describeSubgraphs(nodeHost)), study: studySchema() };
const compile = (schema) => new Ajv({ strictTypes: false }).compile(JSON.parse(JSON.stringify(schema)));

test.each(Object.keys(schemas))("schemas/%s.schema.json is what `npm run generate` writes", (name) => {
  const saved = readFileSync(new URL(`../../../schemas/${name}.schema.json`, import.meta.url), "utf8");
  expect(saved).toBe(`${JSON.stringify(schemas[name], null, 2)}\n`);
});

test("every shipped file is valid", () => {
  const [flowgraph, study] = [compile(schemas.flowgraph), compile(schemas.study)];
  expect(nodeHost.shipped().size).toBeGreaterThan(0);
  for (const [name, file] of nodeHost.shipped()) {
    const document = parse(nodeHost.readText(file), { merge: true });
    const validate = document.runs ? study : flowgraph;
    validate(document);
    expect(validate.errors, name).toBeNull();
  }
}, 30_000);

test("an editor accepts units, complex numbers, modulations, ranges and lists with spaces", () => {
  const validate = compile(schemas.flowgraph);
  validate(
    parse(`version: 1
blocks:
  a: { type: qam_map, order: QPSK }
  b: { type: qam_demap, order: 16-QAM }
  c: { type: tdl_channel, carrier: 4 GHz, delay_spread: 300ns, speed: 30 m/s }
  d: { type: multiply_const, value: 1+2j }
  e: { type: fir, taps: [1 -1j] }
  f: { type: place, size: 8, positions: 0:2:6 }
  g: { type: psd, out_of_band: [0.3 0.5] }
sweep: { x: 0:2:20, y: [0 -5], z: { from: 1 GHz, to: 4 GHz, step: 1 GHz } }`),
  );
  expect(validate.errors).toBeNull();
}, 30_000);

const validate = compile(flowgraphSchema(registry, describeSubgraphs(memoryHost({}))));

test.each([
  [chain("gain, factor: 5 / (2 * $P)"), true],
  [chain("probe, paths: [{ delay: $d }], filter: $f"), true],
  [chain("./mine.yaml, any: 1"), true],
  [chain("double", "plugins: [./double.ts]"), true],
  [chain("double"), false],
  [chain("gain"), false],
  [chain("gain, factor: 1, factr: 1"), false],
  [chain("probe, order: 5"), false],
  [chain("probe, filter: hermit"), false],
  [chain("wave, Q: 1"), false],
])("an editor accepts or flags a block (%#)", (text, valid) => expect(validate(parse(text))).toBe(valid));

test("an editor accepts the keys of every block, and a file of variables alone", () => {
  const validate = compile(flowgraphSchema(registry, describeSubgraphs(memoryHost({}))));
  const texts = [
    chain("gain, factor: 1, bypass: $off"),
    chain("wave, enabled: false"),
    chain("nothing, enabled: false"),
    "version: 1\nvariables_from: [wave]",
    chain("gain, factor: 1, bypass: [true]"),
  ];
  expect(texts.map((text) => validate(parse(text)))).toEqual([true, true, true, true, false]);
});
