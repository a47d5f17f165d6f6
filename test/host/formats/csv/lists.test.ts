import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { blockOf, chain, errorsOf, load, paramsOf } from "../../../runtime/load/fixture.ts";
import { chirpflow, runJson } from "../../../support/cli.ts";
import { runGraph, scratch, writeGraph } from "../../../support/graph.ts";
import { followPage } from "../../../support/pages.ts";

const files = {
  "my taps/h.CSV": "0.25\n0.5\n",
  "both.dat": "a;b\n1,5;2,5\n3;4\n",
  "bad.csv": "0.25\nhalf\n",
  "sub/wrap.yaml": `version: 1
variables: { filter: own.csv }
inputs: { in: x }
outputs: { out: x }
blocks: { x: { type: probe, filter: $filter } }`,
  "sub/own.csv": "7\n8\n",
};

test.each([
  ["probe, filter: my taps/h.CSV", "", [0.25, 0.5]],
  ["probe, filter: $f", "variables: { f: { path: both.dat, columns: b } }", [2.5, 4]],
  ["probe, filter: { path: both.dat, columns: $n - 1 }", "variables: { n: 1 }", [1.5, 3]],
])("a list comes from a file: %s", async (middle, rest, filter) => {
  expect(await paramsOf(middle, rest, { files })).toMatchObject({ filter });
});

test("a path is relative to the file that names it", async () => {
  const filterOf = async (middle) => blockOf(await load(chain(middle), { files }), "b/x").params.filter;
  expect(await filterOf("sub/wrap.yaml")).toEqual([7, 8]);
  expect(await filterOf("sub/wrap.yaml, filter: my taps/h.CSV")).toEqual([0.25, 0.5]);
});

test("text that ends in .csv stays text where text is wanted", async () => {
  expect(await paramsOf("probe, text: bad.csv", "", { files })).toMatchObject({ text: "bad.csv" });
});

test.each([
  ["filter: bad.csv", "main.yaml:4:29 bad.csv:2:1", '"half" is not a number'],
  ["filter: none.csv", "main.yaml:4:29", "no such file"],
  ["filter: { path: both.dat }", "main.yaml:4:29 both.dat:2:1", "there are 2 columns"],
  ["filter: { path: both.dat, colums: a }", "main.yaml:4:47", 'no key "colums"'],
  ["filter: bad.csv, write: bad.csv", "main.yaml:4:45", "would write over bad.csv"],
])("%s is refused", async (params, at, message) => {
  expect(await errorsOf(chain(`probe, ${params}`), { files })).toContainEqual(
    expect.objectContaining({ at, message: expect.stringContaining(message) }),
  );
});

test("taps reach threads, and a run does not resume with other ones", async () => {
  const folder = scratch();
  mkdirSync(join(folder, "my taps"));
  const save = (text) => writeFileSync(join(folder, "my taps", "h.csv"), Buffer.from(`\uFEFF${text}`, "utf16le"));
  const graph = (filter) => ({
    blocks: {
      source: { type: "noise_source", count: 4 },
      bank: { type: "ppn_synthesis", size: 4, filter, overlap: 1 },
      peaks: { type: "papr" },
    },
  });
  writeGraph(graph("my taps/h.csv"), folder);
  save("0,25\r\n1\r\n1\r\n0,5\r\n");
  const { points } = await runJson(folder, "graph.yaml", "--frames", 40, "--workers", 2, "--out", "out");
  expect(points).toEqual((await runGraph(graph([0.25, 1, 1, 0.5]), { frames: 40 })).points);
  save("0,25\r\n1\r\n1\r\n0,75\r\n");
  const { status, stderr } = await chirpflow(folder, "run", "graph.yaml", "--frames", 80, "--out", "out", "--resume");
  expect([status, stderr]).toEqual([2, expect.stringMatching(/changed.*filter/)]);
});

test("the example in the docs does what they say", async () => {
  const { results } = await followPage("docs/csv.md");
  expect(results("results/smooth").runs[0].graph.blocks[1].params.taps).toEqual([0.25, 0.5, 0.25]);
});
