import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { parse } from "yaml";
import { runGraph } from "../../../library/index.ts";
import { ROOT } from "../../support/cli.ts";
import { scratch } from "../../support/graph.ts";
import { followPage } from "../../support/pages.ts";

const [ROOM, PERIOD, LEAD] = [112, 2292, 3217];
const payload = Buffer.from(Array.from({ length: 5 * ROOM + 31 }, (_, n) => (n * n + 7 * n) % 251));
const run = async (name, set) => (await runGraph(name, { set, workers: 1 })).points[0].results;

async function written(bytes, set = {}, name = "sent.bin") {
  const folder = scratch();
  const path = (file) => join(folder, file);
  writeFileSync(path(name), bytes);
  await run("burst_write", { input: path(name), output: path("air.sigmf-meta"), ...set });
  return path;
}

it("runs as its page says", async () => {
  const { folder, results } = await followPage("docs/bursts.md");
  const { text } = parse(readFileSync(join(ROOT, "flowgraphs/streams/burst_write.yaml"), "utf8")).variables;
  expect(readFileSync(join(folder, "received.bin"), "utf8")).toBe(text);
  expect(readFileSync(join(folder, "copy.yaml"))).toEqual(readFileSync(join(folder, "range.yaml")));
  const { global, annotations } = JSON.parse(readFileSync(join(folder, "bursts.sigmf-meta"), "utf8"));
  expect(global["core:sample_rate"]).toBe(1e6);
  expect(annotations.map((each) => each["core:sample_start"])).toEqual([0, 1, 2].map((n) => LEAD + n * PERIOD));
  const [first] = results("results/burst_read").points[0].results.bursts.first_bursts;
  expect(Math.abs(first.carrier_offset_hz - 4300)).toBeLessThan(10);
  const { points } = results("results/range");
  expect(points.map((point) => point.results.packets.complete)).toEqual([
    ...Array(4).fill(false),
    expect.anything(),
    true,
    true,
  ]);
});

it("needs nothing but the samples", async () => {
  const path = await written(payload, { lead: 12345, gap: 0, carrier_offset: -0.0097, snr_db: 16, format: "ci16" });
  writeFileSync(path("air.raw"), readFileSync(path("air.sigmf-data")).subarray(4 * 1001));
  const { bursts } = await run("burst_read", { input: path("air.raw"), format: "ci16", output: path("back.bin") });
  expect(readFileSync(path("back.bin"))).toEqual(payload);
  expect(bursts.first_bursts[0].position).toBeCloseTo(12345 - 1001, 0);
});

it.each([
  ["empty.bin", Buffer.alloc(0)],
  ["table.csv", Buffer.from("a;b\r\n1,5;2\r\n")],
  ["sound.wav", payload],
])("carries %s as its bytes", async (name, bytes) => {
  const path = await written(bytes, {}, name);
  await run("burst_read", { input: path("air.sigmf-meta"), output: path(`back-${name}`) });
  expect(readFileSync(path(`back-${name}`))).toEqual(bytes);
});

it("names a lost and a damaged burst, and writes the rest only if asked", async () => {
  const path = await written(payload);
  const at = (burst, sample) => 8 * (LEAD + burst * PERIOD + sample);
  const samples = readFileSync(path("air.sigmf-data")).fill(0, at(1, 0), at(2, 0)).fill(0, at(3, 500), at(3, 1200));
  writeFileSync(path("air.cf32"), samples);
  const set = { input: path("air.cf32"), output: path("back.bin") };
  await expect(run("burst_read", set)).rejects.toThrow("lacks 2 of 6 packets of 112 bytes (numbers 1, 3)");
  expect(existsSync(set.output)).toBe(false);
  const { packets } = await run("burst_read", { ...set, on_loss: "warn" });
  expect(packets).toMatchObject({ damaged: 1, lost: 2, complete: false });
  expect(readFileSync(set.output)).toEqual(
    Buffer.from(payload)
      .fill(0, ROOM, 2 * ROOM)
      .fill(0, 3 * ROOM, 4 * ROOM),
  );
});
