import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { fixture, save } from "../runtime/results/saved.ts";
import { chirpflow, ROOT } from "../support/cli.ts";
import { relativeError, runGraph, scratch } from "../support/graph.ts";

function dumpIn(folder) {
  const index = JSON.parse(readFileSync(join(folder, "wires.json"), "utf8"));
  const samples = ({ type, items, file }) => {
    const bytes = readFileSync(join(folder, file));
    if (type === "bits") return Array.from({ length: items }, (_, i) => (bytes[i >> 3] >> (7 - (i % 8))) & 1);
    return Array.from({ length: bytes.length / 4 }, (_, i) => bytes.readFloatLE(4 * i));
  };
  return { index, wires: Object.fromEntries(index.wires.map((entry) => [entry.wire, samples(entry)])) };
}

it.concurrent("dumps the first frame with errors, and its wires obey the blocks' equations", async () => {
  const folder = save({ ...fixture(), package_version: "0.0.1" });
  const { status, stdout, stderr } = await chirpflow(folder, "replay", ".", "--at", "snr_db=15.0");
  expect([status, stderr]).toEqual([0, expect.stringContaining("was made by chirpflow 0.0.1")]);
  const [frame] = fixture().points[1].results.errors.error_frames;
  const { index, wires } = dumpIn(join(folder, `frame_${frame}`));
  expect(index).toMatchObject({ version: 1, seed: 5, variables: { snr_db: 15 }, frame });
  const { bits, map, channel, noise, detect, demap } = wires;
  const times = ([re, im], x) => x.map((v, i) => (i % 2 ? re * v + im * x[i - 1] : re * v - im * x[i + 1]));
  const [re, im] = times([map[0], -map[1]], channel);
  const qpsk = bits.map((bit) => (1 - 2 * bit) * Math.SQRT1_2);
  expect(relativeError(map, qpsk)).toBeLessThan(1e-6);
  expect(relativeError(channel, times([re, im], map))).toBeLessThan(1e-5);
  // The mean of 64 exponential variables is within four deviations, or 50%, of the variance.
  const variance = noise.reduce((sum, y, i) => sum + (y - channel[i]) ** 2, 0) / 64;
  expect(Math.abs(variance / 10 ** -1.5 - 1)).toBeLessThan(0.5);
  const unit = (x) => x.map((value) => value / Math.hypot(...x));
  expect(relativeError(unit(detect), unit(times([re, -im], noise)))).toBeLessThan(1e-5);
  expect(demap).toEqual(detect.map((value) => Number(value < 0)));
  const errors = bits.filter((bit, i) => bit !== demap[i]).length;
  expect(errors).toBeGreaterThan(0);
  expect(stdout).toMatch(new RegExp(`errors +bit_errors +${errors}\\n`));
});

it.concurrent("opens subgraphs, and replaces an earlier dump but no other file", async () => {
  const folder = scratch();
  const blocks = { bits: { type: "random_bits" }, map: { type: "qam_map" }, tx: { type: "afbm_tx" } };
  const results = await runGraph({ blocks }, { frames: 1 });
  save(results, join(folder, "afbm"));
  save(fixture(), join(folder, "link"));
  const replay = (...args) => chirpflow(folder, "replay", ...args, "--frame", 0, "--out", "dump");
  await replay("afbm");
  const first = dumpIn(join(folder, "dump"));
  expect(Object.keys(first.wires)).toEqual(results.runs[0].graph.blocks.map(({ name }) => name));
  const { file, format } = first.index.wires.at(-1);
  const copy = join(folder, "copy.cf32");
  const source = { type: "file_source", path: join(folder, "dump", file), format };
  await runGraph({ blocks: { source, sink: { type: "file_sink", path: copy } } });
  expect([file, [...new Float32Array(new Uint8Array(readFileSync(copy)).buffer)]]).toEqual([
    "tx-ppn.cf32",
    first.wires["tx/ppn"],
  ]);

  save(await runGraph({ blocks: { map: source, sink: { type: "papr" } } }), join(folder, "reader"));
  writeFileSync(join(folder, "dump/noise.cf32"), "mine");
  const refused = await replay("link", "--at", "snr_db=10");
  expect([refused.status, refused.stderr]).toEqual([2, expect.stringContaining("would overwrite dump/noise.cf32")]);
  expect(dumpIn(join(folder, "dump"))).toEqual(first);
  await replay("reader");
  expect(readdirSync(join(folder, "dump"))).toEqual(["map.cf32", "noise.cf32", "tx-ppn.cf32", "wires.json"]);
});

it.concurrent("loads a plugin only when the command line names it", async () => {
  const folder = scratch();
  const plugin = join(folder, "pass.mjs");
  writeFileSync(
    plugin,
    `import { writeFileSync } from "node:fs";
import { defineBlock } from ${JSON.stringify(`${ROOT}dist/index.js`)};
writeFileSync("loaded", "");
export const pass = defineBlock({ name: "pass", summary: "Copies.", inputs: { in: "complex" }, outputs: { out: "complex" },
  create: () => ({ work: ({ in: x }, { out }) => out.set(x) }) });`,
  );
  const results = fixture(({ runs: [run] }) => {
    run.plugins = [plugin];
    Object.assign(run.graph.blocks[4], { type: "pass", params: {}, system: undefined });
  });
  const args = ["replay", save(results, folder), "--at", "snr_db=10", "--frame", 0];
  const refused = await chirpflow(folder, ...args);
  expect([refused.status, refused.stderr]).toEqual([2, expect.stringContaining(`the run used ${plugin}`)]);
  expect(existsSync(join(folder, "loaded"))).toBe(false);
  expect((await chirpflow(folder, ...args, "--plugin", "./pass.mjs")).status).toBe(0);
  expect(existsSync(join(folder, "loaded"))).toBe(true);
  const { wires } = dumpIn(join(folder, "frame_0"));
  expect(wires.detect).toEqual(wires.noise);
});
