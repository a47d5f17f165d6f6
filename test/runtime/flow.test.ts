import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { defineBlock } from "../../runtime/block/define.ts";
import { createScheduler } from "../../runtime/experiment/scheduler.ts";
import { arrayBlocks, loadGraph, relativeError, resultsOf, runGraph } from "../support/graph.ts";

const ramp = (items) => Float32Array.from({ length: 2 * items }, (_, i) => i + 1);
const zeros = (items) => new Array(2 * items).fill(0);
const gain = (value) => ({ type: "multiply_const", value });

const source = (name, create, rest) =>
  defineBlock({
    name,
    summary: name,
    params: { count: { type: "integer", optional: true } },
    outputs: { out: "complex" },
    create,
    ...rest,
  });
const ones = source("ones", () => ({ work: (_, { out }) => out.fill(1) }));

/** Runs `x -> … -> sink` with frames of `count` items. */
async function flow(x, count, blocks, connections, { more = [], ...options } = {}) {
  const ends = arrayBlocks(x);
  const all = { x: { type: "array_source", count }, ...blocks, sink: { type: "array_sink" } };
  const results = await runGraph(
    { blocks: all, ...(connections && { connections }) },
    { blocks: [...ends.blocks, ones, ...more], ...options },
  );
  return { y: [...ends.taken()], point: results.points[0], warnings: results.warnings };
}

const forAnyCut = (check) =>
  fc.assert(fc.asyncProperty(fc.nat(60), fc.integer({ min: 1, max: 25 }), fc.nat(30), check), { seed: 6, numRuns: 40 });

describe("however a stream is cut into frames", () => {
  it("delay, skip and head give the same items, and lose none at the end", () =>
    forAnyCut(async (items, count, n) => {
      const blocks = {
        delay: { type: "delay", items: n },
        skip: { type: "skip", items: 7 },
        head: { type: "head", items: 50 },
      };
      const { y, point, warnings } = await flow(ramp(items), count, blocks);
      expect(y).toEqual([...zeros(n), ...ramp(items)].slice(2 * 7, 2 * 57));
      expect([point.stopped_by, warnings]).toEqual(["end_of_input", items > 0 ? [] : ["an input is empty"]]);
    }));

  it("a sum keeps its longer input, and cuts a source that has no end", () =>
    forAnyCut(async (items, count, n) => {
      const blocks = {
        late: { type: "delay", items: n },
        echo: { type: "add" },
        ones: { type: "ones" },
        offset: { type: "add" },
      };
      const wires = ["x -> echo -> offset -> sink", "x -> late -> echo.other", "ones -> offset.other"];
      const [early, late] = [
        [...ramp(items), ...zeros(n)],
        [...zeros(n), ...ramp(items)],
      ];
      expect((await flow(ramp(items), count, blocks, wires)).y).toEqual(early.map((value, i) => value + late[i] + 1));
    }));

  it("that holds without queues too", () =>
    forAnyCut(async (items, count) => {
      const { y } = await flow(ramp(items), count, { ones: { type: "ones" }, sum: { type: "add" } }, [
        "x -> sum -> sink",
        "ones -> sum.other",
      ]);
      expect(y).toEqual([...ramp(items)].map((value) => value + 1));
    }));

  it("feedback gives y[n] = x[n] + y[n - d]/2 - y[n - d - 1]/4", () =>
    forAnyCut(async (items, count, n) => {
      const d = 1 + (n % 5);
      const blocks = {
        taps: { type: "add" },
        first: { type: "delay", items: d },
        second: { type: "delay" },
        half: gain(0.5),
        quarter: gain(-0.25),
        sum: { type: "add" },
      };
      const wires = [
        "x -> sum -> sink",
        "sum -> first -> half -> taps -> sum.other",
        "first -> second -> quarter -> taps.other",
      ];
      const wanted = [];
      for (const [i, value] of ramp(items).entries())
        wanted.push(value + (wanted[i - 2 * d] ?? 0) / 2 - (wanted[i - 2 * d - 2] ?? 0) / 4);
      const { y } = await flow(ramp(items), count, blocks, wires);
      expect(relativeError([1, ...y], [1, ...wanted])).toBeLessThan(1e-6);
    }));
});

it("head ends a run that has no other end, and counts its frames", async () => {
  const blocks = {
    zeros: { type: "null_source", count: 10 },
    head: { type: "head", items: 12_345 },
    sink: { type: "null_sink" },
  };
  expect((await runGraph({ blocks })).points[0]).toMatchObject({ frames: 1235, stopped_by: "end_of_input" });
});

it("drains the queues when the frames run out", async () => {
  const { y, point } = await flow(ramp(100), 10, { delay: { type: "delay", items: 3 } }, undefined, { frames: 2 });
  expect([y, point.stopped_by]).toEqual([[...zeros(3), ...ramp(20)], "frames"]);
});

it("gives whole frames to a link behind a varying count, whose detector sees each frame's own channel", async () => {
  const blocks = {
    bits: { type: "random_bits", count: 1024 },
    skip: { type: "skip", items: 100 },
    head: { type: "head", items: 5 * 1024 },
    map: { type: "qam_map" },
    tx: { type: "afdm_tx" },
    channel: { type: "dd_channel", paths: 1, max_delay: 4 },
    detect: { type: "lmmse", from: "tx" },
    demap: { type: "qam_demap" },
    errors: { type: "ber" },
  };
  const connections = [`${Object.keys(blocks).join(" -> ")}.received`, "head -> errors.sent"];
  expect((await runGraph({ blocks, connections })).points[0].results.errors).toMatchObject({
    bits: 5 * 1024,
    bit_errors: 0,
  });
});

it("moves tags with their items, through rate changes too", () =>
  forAnyCut(async (_, count, n) => {
    const seen = [];
    const marker = source(
      "marker",
      (_, { stream }) => ({
        work(_, { out }) {
          out.fill(1);
          for (const offset of [2, 9, 40]) {
            if (offset >= stream.position && offset < stream.position + out.length / 2)
              stream.tag({ offset, length: 3, key: "at", value: offset });
          }
        },
      }),
      { writesTags: () => true },
    );
    const reader = defineBlock({
      name: "reader",
      summary: "Notes tags.",
      inputs: { in: "any" },
      readsTags: () => true,
      create: (_, { stream }) => ({ work: () => seen.push(...stream.tags()) }),
    });
    const blocks = {
      marker: { type: "marker", count },
      skip: { type: "skip", items: 5 },
      delay: { type: "delay", items: n },
      demap: { type: "qam_demap", order: 16 },
      reader: { type: "reader" },
    };
    await runGraph({ blocks }, { blocks: [marker, reader], frames: 41 });
    expect(seen).toEqual([9, 40].map((at) => ({ offset: 4 * (at - 5 + n), length: 12, key: "at", value: at })));
  }));

describe("the planner refuses", () => {
  const refusal = (blocks, connections, more = []) => loadGraph({ blocks, connections }, { blocks: more });
  const loop = (middle) =>
    refusal(
      { x: { type: "null_source", count: 64 }, sum: { type: "add" }, delay: { type: "delay", items: 4 }, middle },
      ["x -> sum -> delay -> middle -> sum.other"],
    );

  it.each([
    [{ type: "fft", size: 8 }, "middle takes 8 items at a time, but the delays in its loop hold only 4"],
    [{ type: "add_prefix", size: 4, length: 1 }, "brings 80 complex items back to sum.other for every 64"],
    [{ type: "skip", items: 1 }, "middle gives a varying count"],
  ])("a loop through %j", (middle, message) => expect(loop(middle)).rejects.toThrow(message));

  it("a loop that nothing feeds", () =>
    expect(refusal({ a: gain(1), delay: { type: "delay" } }, ["a -> delay -> a"])).rejects.toThrow(
      "nothing feeds the loop",
    ));

  it("a sum of streams at different rates", () => {
    const at = (rate) => source(`at${rate}`, () => ({ work() {} }), { rate: () => rate });
    const blocks = { a: { type: "at100" }, b: { type: "at200" }, sum: { type: "add" } };
    return expect(refusal(blocks, ["a -> sum", "b -> sum.other"], [at(100), at(200)])).rejects.toThrow(
      "sum.in has 100 Hz, but sum.other has 200 Hz",
    );
  });
});

it("can be interrupted while a live source has nothing to give", async () => {
  const controller = new AbortController();
  let reads = 0;
  const read = (items) => (reads++ < 3 ? Promise.resolve(ramp(items)) : new Promise(() => controller.abort()));
  const slow = source("slow", undefined, { live: () => true, reader: async () => ({ read, close: async () => {} }) });
  const experiment = await loadGraph(
    { blocks: { x: { type: "slow" }, sink: { type: "null_sink" } } },
    { blocks: [slow] },
  );
  expect((await resultsOf(experiment, controller)).points[0]).toMatchObject({ frames: 3, stopped_by: "unfinished" });
});

it("throttle holds each frame until it is due", async () => {
  const blocks = { x: { type: "null_source", count: 50 }, slow: { type: "throttle", sample_rate: 10 } };
  const { runs, registry } = await loadGraph({ blocks });
  const scheduler = createScheduler(runs[0].points[0].graph, registry, { seed: 1 });
  const due = [0, 1, 2].map((frame) => {
    scheduler.runFrame(frame, {}, 0);
    return scheduler.heldUntil;
  });
  scheduler.release();
  expect([due[1] - due[0], due[2] - due[1]].map(Math.round)).toEqual([5000, 5000]);
});

it("gives a source an efficient frame when a later block makes frames of its own", async () => {
  const blocks = {
    noise: { type: "noise_source" },
    bursts: { type: "preamble_detector", count: 1280 },
    rx: { type: "afbm_rx" },
    sink: { type: "null_sink" },
  };
  const { runs } = await loadGraph({ blocks, connections: ["noise -> bursts -> rx -> sink"] }, { frames: 1 });
  expect(runs[0].points[0].graph.blocks.find(({ name }) => name === "noise").params.count).toBe(2048);
});
