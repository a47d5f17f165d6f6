import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { BUILT_IN } from "../../../host/built-in.ts";
import { testBlock } from "../../../library/testing.ts";
import { replayFrame } from "../../../runtime/experiment/replay/frame.ts";
import { restoreGraph } from "../../../runtime/experiment/replay/restore.ts";
import { loadGraph, resultsOf, scratch } from "../../support/graph.ts";
import { followPage } from "../../support/pages.ts";
import { link } from "./support.ts";

const estimate = { type: "dd_estimator", from: "pilots" };
const detect = { type: "lmmse", from: "pilots" };
const recorded = { noise: { type: "recorded_channel", length: 1296 }, file: { type: "null_source" } };
const FILE = "file -> noise.received";

it.each([
  [
    { estimate, x: { type: "qam_demap" } },
    ["noise -> estimate -> x"],
    /x takes complex items, but estimate gives paths/,
  ],
  [{ estimate, x: { type: "magnitude" } }, ["noise -> estimate -> x"], /x takes bits, real or complex items, but/],
  [{ detect }, ["noise -> detect", "noise -> detect.paths"], /detect.paths takes paths items, but noise gives complex/],
  [{ estimate: { ...estimate, from: "tx" } }, ["noise -> estimate"], /takes in no pilots/],
  [{ estimate }, ["tx -> estimate"], /takes in no channel or noise block/],
  [{ estimate, rx: { type: "afbm_rx" } }, ["noise -> rx -> estimate"], /as they leave the channel, but rx/],
  [{ estimate: { ...estimate, max_delay: 5000 } }, ["noise -> estimate"], /only 1296 samples/],
  [{ estimate: { ...estimate, max_doppler: 900 } }, ["noise -> estimate"], /more than half a cycle/],
  [{ estimate, tx: { type: "afbm_tx", K: 8000 } }, ["noise -> estimate"], /over the limit of 1 GiB/],
  [{ pilots: { type: "insert_pilots", length: 8 } }, [], /no room for data/],
  [
    { estimate, detect },
    ["noise -> estimate", "noise -> detect", "estimate.noise_variance -> detect.noise_variance"],
    /detect.paths is open/,
  ],
  [{ ...recorded, detect }, [FILE, "noise -> detect"], /connect an estimate of the channel to detect.paths/],
  [
    { ...recorded, estimate, detect },
    [FILE, "noise -> detect", "noise -> estimate -> detect.paths"],
    /cannot know the noise/,
  ],
])("refuses a wrong graph at its line (%#)", async (blocks, connections, message) => {
  const error = await loadGraph(link(blocks, connections), { frames: 1 }).catch((thrown) => thrown);
  expect(error.problems).toHaveLength(1);
  const [{ message: cause, fix, places }] = error.problems;
  expect(`${cause}; ${fix}`).toMatch(message);
  expect(places[0].line).toBeGreaterThan(0);
});

it("warns of paths that lie outside the search", async () => {
  const graph = link({ estimate: { ...estimate, max_delay: 8, max_doppler: 1 } }, ["noise -> estimate"]);
  const { warnings } = await loadGraph(graph, { frames: 1 });
  expect(warnings.map(({ fix }) => fix)).toEqual(["make max_delay at least 16", "make max_doppler at least 2"]);
});

it("writes paths to a file, and replays them", async () => {
  const path = join(scratch(), "paths.rf32");
  // A replay fuses no blocks, so only a transmitter of one block rounds as it did in the run.
  const blocks = { tx: { type: "ifft", size: 512 }, estimate, detect, save: { type: "file_sink", path } };
  const graph = link(blocks, ["noise -> estimate -> save", "noise -> detect", "estimate -> detect.paths"]);
  const experiment = await loadGraph(graph, { frames: 2 });
  await resultsOf(experiment);
  const saved = new Float32Array(Uint8Array.from(readFileSync(path)).buffer);
  const restored = restoreGraph(experiment.runs[0].points[0].graph, BUILT_IN, "results.json");
  const { wires } = await replayFrame(restored, BUILT_IN, experiment.seed, 1);
  const wire = wires.find(({ type }) => type === "paths");
  expect(saved[4 * 32]).not.toBe(0);
  expect(wire).toMatchObject({ wire: "estimate", items: 32 });
  expect([...wire.samples]).toEqual([...saved.slice(4 * 32)]);
});

it("lets the testing helper feed paths", async () => {
  const inputs = { sent: [1, 0, 0, 0], received: [0, 0, 1, 0], paths: [0.9, 0, 1, 0] };
  const { results } = await testBlock(BUILT_IN.get("channel_nmse"), { inputs });
  expect(results.nmse_db).toBeCloseTo(-20, 2);
  await expect(testBlock(BUILT_IN.get("channel_nmse"), { inputs: { ...inputs, paths: [1, 0] } })).rejects.toThrow(
    /paths are groups of re, im/,
  );
});

it("runs the examples of its page, on a recording too", async () => {
  const { folder } = await followPage("docs/pilots.md");
  expect(readFileSync(join(folder, "data.bits"))).toHaveLength((10 * 896) / 8);
});
