import { expect, it } from "vitest";
import { loadGraph } from "../../support/graph.ts";

/** A source that feeds `count` copies of a block, in a row or side by side. */
function many(count, block, inRow, rest = {}) {
  const names = Array.from({ length: count }, (_, i) => `b${i}`);
  return loadGraph({
    blocks: {
      source: { type: "noise_source", count: 64 },
      ...Object.fromEntries(names.map((name) => [name, block])),
      sink: { type: "null_sink" },
    },
    connections: inRow
      ? [["source", ...names, "sink"].join(" -> ")]
      : [...names, "sink"].map((name) => `source -> ${name}`),
    ...rest,
  });
}

const SPECTRUM = { type: "psd", bins: 2 ** 20 };

it("counts delays, of which the longest takes 256 MiB", async () => {
  const delay = { type: "delay", items: 2 ** 24 };
  await many(4, delay, true);
  await expect(many(5, delay, true)).rejects.toThrow("b4 takes the memory of all delayed items past 1 GiB");
});

it("counts a delay once for each input that it feeds", async () => {
  const sinks = ["a", "b", "c", "d", "e"];
  const loading = loadGraph({
    blocks: {
      source: { type: "noise_source" },
      late: { type: "delay", items: 2 ** 24 },
      ...Object.fromEntries(sinks.map((name) => [name, { type: "null_sink" }])),
    },
    connections: ["source -> late", ...sinks.map((name) => `late -> ${name}`)],
  });
  await expect(loading).rejects.toThrow("late takes the memory of all delayed items");
});

it.each([
  [SPECTRUM, 32],
  [{ type: "welch", size: 2 ** 20 }, 32],
  [{ type: "dd_channel", paths: 100, max_delay: 2 ** 20 }, 3],
  [{ type: "tdl_channel", delay_spread: 0.008 }, 3],
])("adds up the tables of %j, which fit one by one", async (block, count) => {
  await many(1, block, false);
  await expect(many(count * 2, block, false)).rejects.toThrow("all blocks' tables past 2 GiB");
});

it("refuses a sweep whose results would not fit, before any work", async () => {
  const swept = (to) => many(1, SPECTRUM, false, { variables: { n: 1 }, sweep: { n: { from: 1, to, step: 1 } } });
  await swept(32);
  await expect(swept(33)).rejects.toThrow(
    `${33 * 2 ** 21} numbers in results over all points, and the limit is ${2 ** 26}`,
  );
});
