import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { openCheckpoints } from "../../../host/checkpoint/store.ts";
import { resultsOf, scratch } from "../../support/graph.ts";
import { bytesOf, copying, loadIn, recording, saved } from "./support.ts";

const SINKS = { a: "o.sigmf-meta", b: "o.wav", c: "o.npy", d: "o.csv", e: "o.mat" };
const sinks = Object.entries(SINKS).map(([name, file]) => [
  name,
  { type: "file_sink", path: `o/${file}`, sample_rate: 8 },
]);
const GRAPH = {
  blocks: {
    source: { type: "null_source", count: 5 },
    noise: { type: "awgn", snr_db: 0 },
    ...Object.fromEntries(sinks),
  },
  connections: ["source -> noise", ...Object.keys(SINKS).map((name) => `noise -> ${name}`)],
};

async function run(folder, frames, document = GRAPH) {
  const notes = [];
  const experiment = await loadIn(folder, document, { frames });
  await resultsOf(
    experiment,
    openCheckpoints(folder, experiment, true, (note) => notes.push(note)),
  );
  const files = readdirSync(join(folder, "o")).map((name) => [name, readFileSync(join(folder, "o", name))]);
  return { notes, files };
}

it("gives every kind of file the bytes of an unbroken run", async () => {
  const folder = scratch();
  await run(folder, 37);
  const [resumed, unbroken] = [await run(folder, 70), await run(scratch(), 70)];
  expect(resumed.notes).toEqual(["Resuming after 32 frames."]);
  expect(unbroken.files).toHaveLength(6);
  expect(resumed.files).toEqual(unbroken.files);
});

it("notices that a recording's samples have changed", async () => {
  const folder = scratch();
  const path = recording(Buffer.alloc(400), { "core:datatype": "cf32_le" }, {}, folder);
  const graph = copying({ path, count: 1 }, { path: "o/raw" });
  await run(folder, 20, graph);
  saved("in.sigmf-data", Buffer.alloc(400, bytesOf("cf32")), folder);
  await expect(run(folder, 40, graph)).rejects.toThrow(/the input .*in.sigmf-data changed/);
});
