import jStat from "jstat";
import { describe, expect, it } from "vitest";
import { occupiedBand } from "../../../dsp/spectrum/band-power.ts";
import { BUILT_IN } from "../../../host/built-in.ts";
import { nodeHost } from "../../../host/node-host.ts";
import { renderReport } from "../../../report/index.ts";
import { defineBlock } from "../../../runtime/block/define.ts";
import { loadExperiment } from "../../../runtime/experiment/prepare.ts";
import { arrayBlocks, loadGraph, resultsOf, runGraph } from "../../support/graph.ts";

const dB = (ratio) => 10 * Math.log10(ratio);
const tail = (x) => jStat.erfc(x / Math.SQRT2) / 2;

const plugin = (name, rest, type = "complex") =>
  defineBlock({ name, summary: name, inputs: { in: type }, outputs: { out: type }, ...rest });
const longer = (factor) => ({ sizes: (_, { in: items }) => ({ out: factor * items }) });
const mapping = (sample) => ({
  create: () => ({
    work({ in: x }, { out: y }) {
      for (let i = 0; i < y.length; i++) y[i] = sample(x, i);
    },
  }),
});

const PLUGINS = [
  // After every four symbols, a pilot of amplitude 2.
  plugin("pilots", {
    ...longer(5 / 4),
    accepts: () => ({ in: { multipleOf: 4 } }),
    ...mapping((x, i) => (i % 10 < 8 ? x[i - 2 * Math.floor(i / 10)] : i % 2 ? 0 : 2)),
  }),
  plugin(
    "offset",
    mapping((x, i) => x[i] + (i % 2 ? 0 : 0.5)),
  ),
  plugin("repeat", { ...longer(2), ...mapping((x, i) => x[i >> 1]) }, "bits"),
  plugin(
    "limiter",
    mapping((x, i) => x[i] / Math.max(1, Math.hypot(x[i & ~1], x[i | 1]))),
  ),
  plugin("frame_delay", {
    stateful: true,
    create(_, { inputs }) {
      const held = new Float32Array(2 * inputs.in.items);
      return {
        work({ in: x }, { out: y }) {
          y.set(held);
          held.set(x);
        },
      };
    },
  }),
  plugin("sum", {
    inputs: { in: "complex", other: "complex" },
    create: () => ({ work: ({ in: x, other }, { out: y }) => y.set(x.map((value, i) => value + other[i])) }),
  }),
];

const bits = (count) => ({ type: "random_bits", count });
const qam = (order = 4) => ({ type: "qam_map", order });
const noise = { type: "awgn", ebn0_db: 0 };

async function resultsFor(blocks, { connections, more = [], ...options } = {}) {
  const document = { blocks, ...(connections && { connections }) };
  return (await runGraph(document, { blocks: [...PLUGINS, ...more], frames: 1, ...options })).points[0].results;
}

/** Eb in dB, over the energy of a unit symbol. */
async function bitEnergy(blocks, options) {
  const { snr_db, ebn0_db } = (await resultsFor({ ...blocks, noise }, options)).noise;
  return ebn0_db - snr_db;
}

async function berOf(order, middle) {
  const chain = { bits: bits(512 * Math.log2(order)), map: qam(order), ...middle, demap: { type: "qam_demap", order } };
  const connections = [`${Object.keys(chain).join(" -> ")} -> errors.received`, "bits -> errors.sent"];
  return (await resultsFor({ ...chain, errors: { type: "ber" } }, { connections, frames: 2000 })).errors.ber;
}

describe("the BER at an Eb/N0 of 4 dB", () => {
  const ratio = 10 ** 0.4;
  const at4 = { type: "awgn", ebn0_db: 4 };

  it.each([0, 16, 64])("is QPSK's, less the energy of an OFDM prefix of %i", async (prefix) => {
    const ber = await berOf(4, { tx: { type: "ofdm_tx", prefix }, at4, rx: { type: "ofdm_rx", prefix } });
    expect(ber / tail(Math.sqrt((2 * ratio * 256) / (256 + prefix)))).toBeCloseTo(1, 1.4);
  });

  it("is that of Gray-coded 16-QAM", async () => {
    const d = Math.sqrt(0.8 * ratio);
    expect((await berOf(16, { at4 })) / ((3 * tail(d) + 2 * tail(3 * d) - tail(5 * d)) / 4)).toBeCloseTo(1, 1.7);
  });
});

describe("a bit's energy", () => {
  it.each([
    ["OFDM", { type: "ofdm_tx" }, 272 / 256],
    ["OFDM with a long prefix", { type: "ofdm_tx", L: 12, N: 16, K: 1, prefix: 16 }, 2],
    ["AFDM", { type: "afdm_tx" }, 144 / 128],
    ["AFBM", { type: "afbm_tx" }, 1],
    ["AFBM with PHYDYAS", { type: "afbm_tx", filter: "phydyas" }, 1],
    ["FBMC", { type: "fbmc_tx" }, 1],
  ])("is exact for QPSK on %s", async (_, tx, symbolEnergy) => {
    expect(await bitEnergy({ bits: bits(), map: qam(), tx })).toBeCloseTo(dB(symbolEnergy / 2), 3.7);
  });

  it.each([
    [16, { K: 4 }],
    [1024, { L: 4, K: 1 }],
    [64, { K: 64 }],
  ])("is within 0.01 dB for %i-QAM on OFDM with %o", async (order, sizes) => {
    const found = await bitEnergy({ bits: bits(), map: qam(order), tx: { type: "ofdm_tx", ...sizes } });
    expect(found).toBeCloseTo(dB(272 / 256 / Math.log2(order)), 1.7);
  });

  it("counts pilots, and their samples", async () => {
    const found = (await resultsFor({ bits: bits(64), map: qam(), pilots: { type: "pilots" }, noise })).noise;
    // Four symbols and a pilot of energy 4 carry 8 bits in 5 samples.
    expect(found).toMatchObject({ snr_db: 0, ebn0_db: 0, bits_per_sample: 1.6 });
  });

  it("counts a pilot that lies on top of the data", async () => {
    expect(await bitEnergy({ bits: bits(1024), map: qam(), add: { type: "offset" } })).toBeCloseTo(dB(1.25 / 2), 3.7);
  });

  it("counts a second source's energy, but not its bits", async () => {
    const blocks = { bits: bits(64), map: qam(), known: bits(64), pilot: qam(), sum: { type: "sum" } };
    const connections = ["bits -> map -> sum -> noise", "known -> pilot -> sum.other"];
    expect(await bitEnergy(blocks, { connections })).toBeCloseTo(0, 1.7);
  });

  it("is that of an information bit behind a code of rate 1/2", async () => {
    const found = (await resultsFor({ bits: bits(256), code: { type: "repeat" }, map: qam(), noise })).noise;
    expect(found).toMatchObject({ snr_db: 0, bits_per_sample: 1 });
    expect(found.spectral_efficiency).toBeCloseTo(1, 2);
  });

  it("is what is left behind a limiter", async () => {
    // A Gaussian signal of unit power, limited at 1, keeps 1 - 1/e of it.
    const tx = { type: "ofdm_tx", L: 1024, N: 1024, K: 1, prefix: 0 };
    const found = await bitEnergy({ bits: bits(), map: qam(), tx, amplifier: { type: "limiter" } });
    expect(found).toBeCloseTo(dB((1 - 1 / Math.E) / 2), 1.7);
  });

  it("leaves out the channel's gain and its tail", async () => {
    const channel = { type: "dd_channel", paths: [{ gain: 3, delay: 8 }] };
    const found = (await resultsFor({ bits: bits(64), map: qam(), channel, noise })).noise;
    expect(found).toMatchObject({ snr_db: 3.0103, bits_per_sample: 2 });
  });

  it("is the same for two noise blocks in a row", async () => {
    const found = await resultsFor({ bits: bits(64), map: qam(), first: { type: "awgn", snr_db: -10 }, noise });
    expect(found.first).toMatchObject({ snr_db: -10, ebn0_db: -13.0103 });
    expect(found.noise).toMatchObject({ snr_db: 3.0103, ebn0_db: 0 });
  });

  it("is each hop's own behind a relay", async () => {
    const relay = { first: noise, demap: { type: "qam_demap" }, again: qam(16) };
    expect(await bitEnergy({ bits: bits(64), map: qam(), ...relay })).toBeCloseTo(dB(1 / 4), 3.7);
  });

  it("needs no file, and leaves a block's state as it was", async () => {
    const { blocks, taken } = arrayBlocks(new Uint8Array(16));
    const chain = {
      source: { type: "array_source", count: 8 },
      map: qam(),
      delay: { type: "frame_delay" },
      noise: { type: "awgn", ebn0_db: 200 },
      sink: { type: "array_sink" },
    };
    expect((await resultsFor(chain, { more: blocks, frames: 2 })).noise.snr_db).toBe(203.0103);
    expect([...taken()].map((value) => Math.round(2 * value ** 2))).toEqual([...Array(8).fill(0), ...Array(8).fill(1)]);
  });

  it("does not depend on the seed", async () => {
    const blocks = { bits: bits(), map: qam(64), tx: { type: "ofdm_tx", K: 16 }, noise };
    expect(await resultsFor(blocks, { seed: 2 })).toEqual(await resultsFor(blocks, { seed: 3 }));
  });

  it("is measured once in a sweep over the noise, and again for another transmitter", async () => {
    let made = 0;
    const counted = plugin("counted", { create: () => mapping((x, i) => x[i]).create(made++) });
    const blocks = { bits: bits(64), map: qam("$order"), tx: { type: "counted" }, noise: { ...noise, ebn0_db: "$at" } };
    const document = { variables: { order: 4, at: 0 }, blocks, sweep: { order: [4, 16], at: [0, 1, 2] } };
    const { points } = await runGraph(document, { blocks: [counted], frames: 1 });
    expect(points.map(({ results }) => results.noise.snr_db)).toEqual([3.0103, 4.0103, 5.0103, 6.0206, 7.0206, 8.0206]);
    expect(made).toBe(points.length + 2);
  });
});

describe("spectral efficiency", () => {
  it.each([
    ["plain QPSK", { type: "multiply_const", value: 1 }, 1024, 2048 / 1024, 1],
    ["OFDM", { type: "ofdm_tx" }, 512, 1024 / (4 * 272), 128 / 256],
    ["AFDM", { type: "afdm_tx" }, 512, 1024 / (4 * 144), 1],
    ["AFBM", { type: "afbm_tx" }, 512, 1024 / (384 + 7 * 128), 192 / 256],
    ["FBMC", { type: "fbmc_tx" }, 512, 1024 / (1024 + 7 * 128), 128 / 256],
    ["a long OFDM frame", { type: "ofdm_tx", K: 160 }, 160 * 128, 256 / 272, 128 / 256],
  ])("of %s is its bits over its duration and its subcarriers", async (_, tx, symbols, rate, band) => {
    const found = (await resultsFor({ bits: bits(2 * symbols), map: qam(), tx, noise })).noise;
    expect(found.bits_per_sample).toBeCloseTo(rate, 12);
    expect(found.bandwidth / band).toBeCloseTo(1, 2);
    expect(found.spectral_efficiency / (rate / band)).toBeCloseTo(1, 2);
  });

  it("takes the narrowest band, which may wrap round", () => {
    expect(occupiedBand([1, 1, 0, 0, 0, 0, 0, 2], 0.75)).toBeCloseTo(2 / 8, 12);
    expect(occupiedBand([0, 4, 4, 0], 0.99)).toBeCloseTo(0.495, 12);
  });
});

describe("where Eb is not known", () => {
  const source = { type: "null_source", count: 8 };
  const silent = { bits: bits(8), map: qam(), off: { type: "multiply_const", value: 0 } };
  const refusal = (blocks, options) =>
    loadGraph({ blocks }, { frames: 1, ...options }).catch(({ problems }) => problems);

  it("snr_db still works", async () => {
    const level = { type: "awgn", snr_db: 3 };
    expect(await resultsFor({ source, level })).toEqual({});
    expect(await resultsFor({ ...silent, level })).toEqual({ level: { snr_db: 3 } });
  });

  it("ebn0_db is refused", async () => {
    const [problem, ...others] = await refusal({ source, noise });
    expect(problem.message).toBe("noise: ebn0_db needs the energy of a bit, but no bits lead to its input");
    expect([problem.places.length, others]).toEqual([1, []]);
    await expect(resultsFor({ ...silent, noise })).rejects.toThrow(/noise .* a transmitted frame has energy 0/);
  });

  it("samples from a file are named as the cause", async () => {
    const blocks = { bits: bits(8), map: qam(), file: { type: "array_source" }, sum: { type: "sum" }, noise };
    const connections = ["bits -> map -> sum -> noise", "file -> sum.other"];
    const more = arrayBlocks(new Float32Array(8)).blocks;
    await expect(resultsFor(blocks, { connections, more })).rejects.toThrow(/file brings samples of unknown energy/);
  });

  it.each([
    [{}, /needs the parameter "snr_db" or "ebn0_db"/],
    [{ snr_db: 1, ebn0_db: 2 }, /snr_db \(1\) and ebn0_db \(2\) both/],
  ])("the levels %o are refused", async (levels, cause) => {
    const problems = await refusal({ bits: bits(8), map: qam(), noise: { type: "awgn", ...levels } });
    expect(problems.map(({ message }) => message)).toEqual([expect.stringMatching(cause)]);
  });
});

it("a shipped link sweeps Eb/N0 with snr_per=bit, and its figure says so", async () => {
  const load = (snr_per) =>
    loadExperiment("ofdm_link", { host: nodeHost, registry: BUILT_IN, set: { snr_per }, frames: 2 });
  const results = await resultsOf(await load("bit"));
  expect(results.points[0].results.noise).toMatchObject({ ebn0_db: 0, snr_db: expect.closeTo(dB(512 / 272), 3.7) });
  expect((await renderReport(results)).get("report.html")).toContain("Eb/N0 (dB)");
  await expect(load("frame")).rejects.toThrow(/snr_per is frame/);
});
