import { describe, expect, it } from "vitest";
import { defineBlock } from "../../runtime/block/define.ts";
import { loadGraph } from "../support/graph.ts";

const add = defineBlock({
  name: "sum",
  summary: "Adds.",
  inputs: { in: "complex", other: "complex" },
  outputs: { out: "complex" },
  create: () => ({ work() {} }),
});

const [bits, map, zeros, sink] = ["random_bits", "qam_map", "null_source", "null_sink"].map((type) => ({ type }));

async function sizes(blocks, connections) {
  const { runs } = await loadGraph({ blocks, ...(connections && { connections }) }, { blocks: [add] });
  return Object.fromEntries(runs[0].points[0].graph.blocks.map(({ name, outputs }) => [name, outputs.out?.items]));
}

async function problems(blocks, connections) {
  const error = await sizes(blocks, connections).then(
    () => expect.unreachable("the graph was accepted"),
    (thrown) => thrown,
  );
  return error.problems.map(({ message }) => message);
}

describe("a source with no count", () => {
  it("gives one AFBM frame: K·L/2 symbols", async () => {
    const found = await sizes({ bits, map: { ...map, order: 64 }, tx: { type: "afbm_tx" }, sink });
    expect(found).toMatchObject({ bits: 6 * 512, map: 512, "tx/ppn": 1.5 * 256 + 7 * 128 });
  });

  it("gives the least common multiple of what its blocks take", async () => {
    const found = await sizes({ bits, map, a: { type: "fft", size: 12 }, b: { type: "fft", size: 18 }, sink });
    expect(found.bits).toBe(2 * 36);
  });

  it("allows for the tail that a channel adds", async () => {
    const channel = { type: "dd_channel", max_delay: 5 };
    expect((await sizes({ zeros, channel, fft: { type: "fft", size: 64 }, sink })).zeros).toBe(59);
  });

  it("gives a receiver the frame that its transmitter would", async () => {
    expect((await sizes({ zeros, rx: { type: "ofdm_rx" }, sink })).zeros).toBe(4 * (256 + 16));
  });

  it("gives many symbols where any number will do", async () => {
    const found = await sizes({ bits, map: { ...map, order: 64 }, sink });
    expect(found.bits % 6).toBe(0);
    expect(found.map).toBeGreaterThan(1000);
  });

  it("matches another source", async () => {
    const wires = ["a -> sum", "b -> sum.other", "sum -> last"];
    const blocks = { a: zeros, b: zeros, sum: { type: "sum" }, last: { type: "fft", size: 48 } };
    expect(await sizes(blocks, wires)).toMatchObject({ a: 48, b: 48 });
    expect(await sizes({ ...blocks, b: { ...zeros, count: 100 }, last: sink }, wires)).toMatchObject({ a: 100 });
    const free = await sizes({ ...blocks, last: sink }, wires);
    expect(free.a).toBe(free.b);
    expect(free.a).toBeGreaterThan(1000);
  });
});

describe("the planner refuses", () => {
  it("a size that a subgraph does not take, once", async () => {
    const found = await problems({ bits: { ...bits, count: 1000 }, map, tx: { type: "afbm_tx" }, sink });
    expect(found).toEqual(["tx takes 512 items per frame, but map gives 500"]);
  });

  it("paths that no count can bring to the same size", async () => {
    const blocks = { bits, map, demap: { type: "qam_demap", order: 16 }, errors: { type: "ber" } };
    const found = await problems(blocks, ["bits -> map -> demap -> errors.received", "bits -> errors.sent"]);
    expect(found).toEqual(["errors.sent gets 2 items per frame, but errors.received gets 4"]);
  });

  it("a cycle, naming its blocks", async () => {
    const blocks = { zeros, sum: { type: "sum" }, gain: { type: "multiply_const", value: 2 } };
    const found = await problems(blocks, ["zeros -> sum -> gain -> sum.other"]);
    expect(found).toEqual(["the connections form a cycle: sum -> gain -> sum"]);
  });

  it("a linear system with a nonlinear block in it", async () => {
    const found = await problems({ bits, map, detect: { type: "lmmse", from: "map" }, sink });
    expect(found).toEqual(['"from: map" takes in map, and qam_map is not a linear block']);
  });

  it("a linear system that starts downstream", async () => {
    const later = { type: "fft", size: 8 };
    expect((await problems({ zeros, detect: { type: "lmmse", from: "later" }, later }))[0]).toMatch(
      /not before detect/,
    );
  });

  it("a frame over the limit", async () => {
    expect((await problems({ zeros: { ...zeros, count: 2 ** 24 + 1 }, sink }))[0]).toMatch(/16777217/);
  });
});
