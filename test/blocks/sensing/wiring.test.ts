import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { loadGraph, runGraph, scratch } from "../../support/graph.ts";

const radar = (blocks, connections) => ({
  blocks: {
    bits: { type: "random_bits" },
    map: { type: "qam_map" },
    tx: { type: "ofdm_tx" },
    scene: { type: "target_scene", targets: [{ range: 300, velocity: 40 }] },
    find: { type: "target_estimator", max_range: 1000, max_velocity: 300, max_targets: 1 },
    ...blocks,
  },
  connections: ["bits -> map -> tx -> scene -> find", "tx -> find.sent", ...connections],
  stop: { frames: 1 },
});

it("refuses samples in place of targets, and targets in place of samples", async () => {
  const blocks = {
    level: { type: "magnitude" },
    errors: { type: "target_errors", range_gate: 1, velocity_gate: 1 },
    gain: { type: "multiply_const", value: 2 },
  };
  const wires = ["tx -> level -> errors.found", "scene.truth -> errors.truth", "find -> gain"];
  const { problems } = await loadGraph(radar(blocks, wires)).catch((error) => error);
  expect(problems.map(({ message }) => message)).toEqual([
    "errors.found takes targets items, but level gives real",
    expect.stringMatching(/^gain takes .* but find gives targets$/),
  ]);
});

it("writes a target to a file as its range, velocity and gain", async () => {
  const path = join(scratch(), "found.f32");
  await runGraph(radar({ save: { type: "file_sink", path } }, ["find -> save"]));
  const [range, velocity, re, im, ...rest] = new Float32Array(new Uint8Array(readFileSync(path)).buffer);
  expect([range, velocity, Math.hypot(re, im)]).toEqual([300, 40, 1].map((value) => expect.closeTo(value, 0)));
  expect(rest).toEqual([]);
});
