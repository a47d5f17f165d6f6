import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { chirpflow, ROOT } from "../../support/cli.ts";
import { resultsOf } from "../../support/graph.ts";
import { folderWith, IMPORT, loadIn } from "./support.ts";

const sinkWith = (plugin, sink) =>
  folderWith({
    "mine.ts": plugin,
    "graph.yaml": {
      plugins: ["./mine.ts"],
      blocks: { bits: { type: "random_bits", count: 8 }, sink },
      stop: { frames: 3 },
    },
  });
const sinkOf = (keys) =>
  sinkWith(
    `${IMPORT} export const mine = defineBlock({ name: "mine", summary: "A sink.", inputs: { in: "bits" }, ${keys} });`,
    { type: "mine" },
  );

it("the page's writer writes every bit", async () => {
  const page = readFileSync(join(ROOT, "docs/resources.md"), "utf8");
  const folder = sinkWith(/```ts\n(import \{ open .*?)```/s.exec(page)[1], { type: "bit_log", path: "bits.txt" });
  await resultsOf(await loadIn(folder));
  expect(readFileSync(join(folder, "bits.txt"), "utf8")).toMatch(/^[01]{24}$/);
});

it.each([
  ["{ work() {} }", 1, /block sink .*writer must return an object with the method write/],
  ['{ write() { throw new Error("boom"); } }', 1, /block sink .*boom/],
  ["{ write() {} }", 0, /Report/],
])("a writer that gives %s ends with status %d", async (object, wanted, said) => {
  const { status, stderr } = await chirpflow(sinkOf(`writer: () => (${object})`), "run", "graph.yaml");
  expect([status, stderr]).toEqual([wanted, expect.stringMatching(said)]);
});

it("warns of an error rate of 0 that has no upper bound", async () => {
  const quantities = '{ rate: { label: "rate", errorRate: { errors: "errors", trials: "frames" } } }';
  const folder = sinkOf(`create: () => ({ work() {}, collect: () => 0 }),
    measure: { merge: () => 0, result: () => ({ rate: 0, errors: 0 }), display: { quantities: ${quantities} } }`);
  expect((await resultsOf(await loadIn(folder))).warnings).toEqual([expect.stringMatching(/rate_low and rate_high/)]);
});
