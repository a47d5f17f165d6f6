import { describe, expect, it } from "vitest";
import { defineBlock } from "../../runtime/block/define.ts";
import { createScheduler } from "../../runtime/experiment/scheduler.ts";
import { arrayBlocks, loadGraph, operatorOf, relativeError, runGraph, through } from "../support/graph.ts";

const ramp = (items) => Float32Array.from({ length: 2 * items }, (_, i) => i + 1);

const filter = (name, work, rest = {}) =>
  defineBlock({
    name,
    summary: name,
    inputs: { in: "complex" },
    outputs: { out: "complex" },
    create: (_, context) => ({ work: ({ in: x }, { out: y }) => work(x, y, context) }),
    ...rest,
  });

/** Linear by its own account, so nothing looks at the wire behind it until the NaN has gone further. */
const spoil = (value, rest) =>
  filter(
    "spoil",
    (x, y, { frame }) => {
      y.set(x);
      if (frame === 37) y[3] = value;
    },
    { linear: true, ...rest },
  );

const chainWith = (type) => ({
  blocks: {
    bits: { type: "random_bits" },
    map: { type: "qam_map" },
    bad: { type },
    spread: { type: "ifft", size: 64 },
    demap: { type: "qam_demap" },
    sink: { type: "null_sink" },
  },
  stop: { frames: 100 },
});

describe("a failing block", () => {
  it.each([
    [Number.NaN, {}],
    [Infinity, {}],
    [Number.NaN, { stateful: true }],
  ])("is named as the origin of %s, with the frame (%o)", async (value, rest) => {
    await expect(runGraph(chainWith("spoil"), { blocks: [spoil(value, rest)] })).rejects.toThrow(
      "block bad (spoil) failed in frame 37: its output holds a NaN or an infinity",
    );
  });

  it("is named when it throws", async () => {
    const thrower = filter("thrower", (_x, _y, { frame }) => {
      if (frame === 20) throw new Error("out of tune");
    });
    await expect(runGraph(chainWith("thrower"), { blocks: [thrower] })).rejects.toThrow(
      "block bad (thrower) failed in frame 20: out of tune",
    );
  });

  it("is named when its result is not finite", async () => {
    const meter = defineBlock({
      name: "meter",
      summary: "Divides by zero.",
      inputs: { in: "complex" },
      create: () => ({ work() {}, collect: () => 0 }),
      measure: { merge: (a, b) => a + b, result: (sum) => ({ fine: 1, levels: [1 / sum] }) },
    });
    const document = { blocks: { zeros: { type: "null_source" }, mine: { type: "meter" } } };
    await expect(runGraph(document, { blocks: [meter] })).rejects.toThrow(/mine \(meter\).*levels holds a NaN/);
  });
});

describe("a short last frame", () => {
  it("passes whole through blocks that take any size", async () => {
    const y = await through(ramp(25), { gain: { type: "multiply_const", value: 2 } }, { count: 10 });
    expect(y).toEqual(ramp(25).map((value) => 2 * value));
  });

  it("is padded to the next row, with a warning", async () => {
    const ends = arrayBlocks(ramp(21));
    const blocks = {
      source: { type: "array_source", count: 16 },
      there: { type: "fft", size: 4 },
      back: { type: "ifft", size: 4 },
      sink: { type: "array_sink" },
    };
    const { warnings, points } = await runGraph({ blocks }, { blocks: ends.blocks });
    expect(relativeError(ends.taken(), [...ramp(21), ...new Array(6).fill(0)])).toBeLessThan(1e-6);
    expect(warnings).toEqual(["there takes 8 items, so the 5 of the last frame were padded with zeros"]);
    expect(points[0]).toMatchObject({ frames: 2, stopped_by: "end_of_input" });
  });
});

it("keeps a block's state from frame to frame, and starts it afresh at each point", async () => {
  const total = defineBlock({
    name: "total",
    summary: "Counts frames in a variable that outlives batches.",
    inputs: { in: "complex" },
    stateful: true,
    create() {
      let frames = 0;
      return { work: () => frames++, collect: () => frames };
    },
    measure: { merge: (_, later) => later, result: (frames) => ({ frames }) },
  });
  const blocks = { zeros: { type: "null_source", count: 1 }, total: { type: "total" } };
  const { points } = await runGraph(
    { blocks, variables: { x: 0 }, sweep: { x: [1, 2] } },
    { blocks: [total], frames: 700 },
  );
  expect(points.map(({ results }) => results.total.frames)).toEqual([700, 700]);
});

it("leaves a wire intact for its later readers while it reuses buffers", async () => {
  const ends = arrayBlocks(ramp(8));
  const difference = defineBlock({
    name: "difference",
    summary: "Subtracts.",
    inputs: { in: "complex", other: "complex" },
    outputs: { out: "complex" },
    create: () => ({ work: (x, { out }) => out.set(x.in.map((value, i) => value - x.other[i])) }),
  });
  const twice = { type: "multiply_const", value: 2 };
  const blocks = { x: { type: "array_source", count: 4 }, a: twice, b: twice, c: twice, d: { type: "difference" } };
  await runGraph(
    {
      blocks: { ...blocks, sink: { type: "array_sink" } },
      connections: ["x -> a -> b -> c -> d -> sink", "a -> d.other"],
    },
    { blocks: [...ends.blocks, difference] },
  );
  expect(ends.taken()).toEqual(ramp(8).map((value) => 6 * value));
});

it("gives an optional input to its block only if it is connected", async () => {
  const weigh = defineBlock({
    name: "weigh",
    summary: "Multiplies by its second input, if there is one.",
    inputs: { in: "complex", by: "complex?" },
    outputs: { out: "complex" },
    create: () => ({ work: ({ in: x, by }, { out }) => out.set(x.map((value, i) => value * (by?.[i] ?? -1))) }),
  });
  const outputWith = async (...wires) => {
    const ends = arrayBlocks(ramp(5));
    const blocks = { x: { type: "array_source", count: 2 }, weigh: { type: "weigh" }, sink: { type: "array_sink" } };
    await runGraph({ blocks, connections: ["x -> weigh -> sink", ...wires] }, { blocks: [...ends.blocks, weigh] });
    return ends.taken();
  };
  expect(await outputWith()).toEqual(ramp(5).map((value) => -value));
  expect(await outputWith("x -> weigh.by")).toEqual(ramp(5).map((value) => value ** 2));
});

describe("fusing", () => {
  it.each(["afbm", "afbm_printed", "afdm", "afdm_oversampled", "ofdm", "fbmc"])(
    "changes nothing in %s",
    async (name) => {
      const ends = arrayBlocks(new Float32Array());
      const blocks = {
        bits: { type: "random_bits" },
        map: { type: "qam_map", order: 16 },
        tx: { type: `${name}_tx` },
        noise: { type: "awgn", snr_db: 10 },
        rx: { type: `${name}_rx` },
        sink: { type: "array_sink" },
      };
      const { runs, registry } = await loadGraph({ blocks }, { blocks: ends.blocks });
      const [apart, fused] = [false, true].map((fused) => {
        const scheduler = createScheduler(runs[0].points[0].graph, registry, { seed: 5, fused, profile: true });
        scheduler.runFrame(3, {}, 0);
        const { written, profile } = scheduler.collect();
        scheduler.release();
        return { symbols: written.sink, steps: profile.length };
      });
      expect(fused.steps).toBeLessThan(apart.steps);
      expect(relativeError(fused.symbols, apart.symbols)).toBeLessThan(2e-6);
    },
  );
});

it("scales a system's noise by the gain behind it", async () => {
  const noise = { type: "awgn", snr_db: 10 };
  const chain = { a: noise, gain: { type: "multiply_const", value: [0, 3] }, fft: { type: "fft", size: 16 }, b: noise };
  expect((await operatorOf(chain, 16)).noiseVariance()).toBeCloseTo(0.1 * 9 + 0.1, 5);
});
