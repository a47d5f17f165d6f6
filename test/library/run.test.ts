import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { lastValueFrom, toArray } from "rxjs";
import { expect, it } from "vitest";
import { defineBlock, InputError, loadGraph, observeGraph, RunError, runGraph } from "../../library/index.ts";
import { scratch, writeGraph } from "../support/graph.ts";

const link = (extra = {}) => ({
  variables: { snr_db: 0 },
  blocks: {
    bits: { type: "random_bits", count: 2000 },
    map: { type: "qam_map", order: 4 },
    mine: { type: "multiply_const", value: 1 },
    noise: { type: "awgn", snr_db: "$snr_db" },
    demap: { type: "qam_demap", order: 4 },
    errors: { type: "ber" },
    ...extra,
  },
  connections: ["bits -> map -> mine -> noise -> demap -> errors.received", "bits -> errors.sent"],
  stop: { frames: 20 },
});
const copier = (name, failAt = -1) =>
  defineBlock({
    name,
    summary: "Copies.",
    inputs: { in: "complex" },
    outputs: { out: "complex" },
    create: (_, context) => ({
      work({ in: x }, { out }) {
        if (context.frame === failAt) throw new Error("boom");
        out.set(x);
      },
    }),
  });

it("runs an object as it runs the same file, at QPSK's BER of Q(1)", async () => {
  const { points } = await runGraph(link(), { workers: 1 });
  expect(Math.abs(points[0].results.errors.ber - 0.158655)).toBeLessThan(0.007);
  expect((await runGraph(writeGraph(link()), { workers: 1 })).points).toEqual(points);
});

it("loads a shipped graph, and runs a loaded one with further options", async () => {
  const shipped = await loadGraph("afbm_link", { set: { snr_db: 7 } });
  expect(shipped.points).toHaveLength(1);
  const loaded = await loadGraph(link(), { set: { snr_db: 40 }, seed: 5 });
  const { seed, points } = await runGraph(loaded, { frames: 3, workers: 1 });
  expect([seed, points[0].frames, points[0].results.errors.ber]).toEqual([5, 3, 0]);
});

it("keeps blocks that are defined in code on one thread, and says so", async () => {
  const inline = await runGraph(link({ mine: { type: copier("awgn") } }), { workers: 2 });
  expect(inline.warnings).toEqual([expect.stringMatching(/one worker, not 2.*awgn_2/)]);
  const listed = await runGraph(writeGraph(link({ mine: { type: "copy" } })), { blocks: [copier("copy")] });
  expect(listed.warnings).toEqual([]);
  expect(listed.points).toEqual(inline.points);
});

it("gives and writes the results so far before it fails", async () => {
  const [events, out] = [[], scratch()];
  const error = await observeGraph(link({ mine: { type: copier("copy", 17) } }), { out })
    .forEach((event) => void events.push(event))
    .catch((error) => error);
  expect(error).toBeInstanceOf(RunError);
  expect(error.message).toMatch(/mine.*frame 17: boom/);
  expect(events.at(-1).results).toMatchObject({ complete: false, points: [{ frames: 16 }] });
  expect(JSON.parse(readFileSync(join(out, "results.json"), "utf8")).points).toEqual(events.at(-1).results.points);
});

it("gives each point of a sweep, and incomplete results once aborted", async () => {
  const sweep = { ...link(), sweep: { snr_db: Float64Array.of(0, 3) } };
  const events = await lastValueFrom(observeGraph(sweep, { workers: 1 }).pipe(toArray()));
  expect(events.flatMap(({ point }) => point?.variables.snr_db ?? [])).toEqual([0, 3]);
  expect((await runGraph(sweep, { signal: AbortSignal.abort() })).complete).toBe(false);
});

const circular = [];
circular.push(circular);
it.each([
  [link({ map: { type: "qam_map", order: 5 } }), {}, /^graph\.blocks\.map\.order: error: .*5/],
  [link({ map: { type: "qam_map", order: Number.NaN } }), {}, /^graph\.blocks\.map\.order: .*cannot hold NaN/],
  [link({ mine: copier("copy") }), {}, /^graph\.blocks\.mine: .*has no type/],
  [{ ...link(), connections: ["bits -> map", "map -> mien"] }, {}, /graph\.connections\[1\]: .*mien/],
  [{ ...link(), variables: { a: circular } }, {}, /^graph\.variables\.a\[0\]: .*contains itself/],
  [link(), { set: { snr: 1 } }, /^options\.set\.snr: .*unknown variable/],
  [link(), { frames: 0.5 }, /^options\.frames: .*not 0\.5/],
  [link(), { blocks: [copier("awgn")] }, /^options\.blocks\[0\]: .*name of another block/],
  [link(), { samples: "map" }, /use observeGraph/],
  [undefined, {}, /a graph is a path/],
])("names the place of error %#", async (graph, options, message) => {
  const error = await runGraph(graph, options).catch((error) => error);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

it("refuses an output folder that cannot be made", async () => {
  const out = join(scratch(), "file");
  writeFileSync(out, "");
  await expect(runGraph(link(), { out })).rejects.toThrow(/^options\.out: error: cannot write/);
});
