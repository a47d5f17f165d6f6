import { describe, expect, it } from "vitest";
import { defineBlock } from "../../../runtime/block/define.ts";
import { arrayBlocks, relativeError } from "../../support/graph.ts";
import { link, PATHS, pathItems, SMALL_AFBM, tapped } from "./support.ts";

const estimate = { type: "dd_estimator", from: "pilots" };
const MEASURED = ["noise -> estimate -> accuracy.paths", "tx -> accuracy.sent", "channel -> accuracy.received"];
const measured = (blocks) => link({ estimate, accuracy: { type: "channel_nmse" }, ...blocks }, MEASURED);
const listed = (paths) => ({ type: "dd_channel", paths, max_delay: 16 });

function pathsIn(wire) {
  const all = Array.from({ length: wire.length / 4 }, (_, p) => [...wire.subarray(4 * p, 4 * p + 4)]);
  return all.filter(([re, im]) => re !== 0 || im !== 0).sort((a, b) => a[2] - b[2] || a[3] - b[3]);
}

describe("dd_estimator", () => {
  const sameDelay = [
    { gain: [0.8, 0], delay: 3, doppler: 0.2 },
    { gain: [0, 0.5], delay: 3, doppler: 0.45 },
  ];
  const between = [{ gain: [0.6, 0.8], delay: 2.5, doppler: -2 }];
  it.each([
    ["one path", "afbm_tx", PATHS.slice(0, 1), 4, 1],
    ["three paths", "afbm_tx", PATHS, 4, 1],
    ["two shifts at one delay", "afdm_oversampled_tx", sameDelay, 4, 1],
    ["paths under OQAM", "fbmc_tx", PATHS, 4, 1],
    ["paths under BPSK", "ofdm_tx", PATHS, 2, 1],
    ["paths under 16-QAM", "afbm_tx", PATHS, 16, 1],
    ["a fractional delay", "afbm_tx", between, 4, 0.5],
  ])("finds %s, and no more, in little noise", async (_, type, paths, order, delay_step) => {
    const graph = measured({
      map: { type: "qam_map", order },
      tx: { type },
      channel: listed(paths),
      noise: { type: "awgn", snr_db: 60 },
      estimate: { ...estimate, order, delay_step, false_alarm: 1e-4, rounds: 20 },
    });
    const found = pathsIn((await tapped(graph, ["estimate"])).wires[0]);
    expect(found.map(([, , delay]) => delay)).toEqual(paths.map(({ delay }) => delay));
    for (const [i, [re, im, , doppler]] of found.entries()) {
      expect(relativeError([re, im], paths[i].gain)).toBeLessThan(2e-3);
      expect(256 * doppler).toBeCloseTo(paths[i].doppler, 3);
    }
  });

  it("reaches the Cramér-Rao bound, and finds the noise", async () => {
    const graph = measured({ channel: listed(PATHS), noise: { type: "awgn", snr_db: 20 } });
    const { results } = await tapped(graph, [], { frames: 60 });
    // Each of the 9 real unknowns takes up N0/2 of the noise. The channel gives 512 symbols its power of 0.97.
    const bound = 10 * Math.log10((4.5 * 0.01) / (512 * 0.97));
    expect(Math.abs(results.accuracy.nmse_db - bound)).toBeLessThan(0.8);
    expect(results.estimate.noise_db).toBeCloseTo(-20, 0.7);
    expect(results.estimate.mean_paths).toBeLessThan(3.1);
  });

  it("takes noise for a path about as often as false_alarm says", async () => {
    const channel = listed([{ gain: 0 }]);
    const graph = measured({ tx: SMALL_AFBM, channel, estimate: { ...estimate, false_alarm: 0.1, rounds: 0 } });
    const { results } = await tapped(graph, [], { frames: 300 });
    const rate = 1 - results.estimate.empty_frames / 300;
    expect(rate).toBeGreaterThan(0.03);
    expect(rate).toBeLessThan(0.14);
    expect(results.accuracy).toEqual({});
  });

  it("gives no paths for silence, and warns when it has too little room", async () => {
    const silent = measured({ channel: listed([{ gain: 0 }]), noise: { type: "multiply_const", value: 1 } });
    silent.connections[1] = "channel -> estimate -> accuracy.paths";
    const { wires } = await tapped(silent, ["estimate", "estimate.noise_variance"]);
    expect([pathsIn(wires[0]), [...wires[1]]]).toEqual([[], [0]]);
    const { warnings } = await tapped(
      measured({ channel: listed(PATHS), estimate: { ...estimate, max_paths: 2 } }),
      [],
    );
    expect(warnings.join()).toMatch(/filled all 2 places.*raise max_paths/);
  });

  it("costs less than 1.3 times the errors of the known channel", async () => {
    const receiver = (name) => ({
      [name]: { type: "lmmse", from: "pilots" },
      [`${name}_bits`]: { type: "qam_demap" },
      [`${name}_errors`]: { type: "ber" },
    });
    const wiring = (name) => [
      `noise -> ${name} -> ${name}_bits -> ${name}_errors.received`,
      `bits -> ${name}_errors.sent`,
    ];
    const graph = link({ estimate, ...receiver("a"), ...receiver("b") }, [
      ...wiring("a"),
      ...wiring("b"),
      "noise -> estimate -> a.paths",
      "estimate.noise_variance -> a.noise_variance",
    ]);
    const { results } = await tapped(graph, [], { frames: 200 });
    expect(results.b_errors.bit_errors).toBeGreaterThan(200);
    expect(results.a_errors.bit_errors).not.toBe(results.b_errors.bit_errors);
    expect(results.a_errors.bit_errors / results.b_errors.bit_errors).toBeLessThan(1.3);
  });
});

describe("an estimator sees nothing but the samples and the transmitter", () => {
  const detect = { type: "lmmse", from: "pilots" };
  const receiving = (source) => [
    `${source} -> estimate -> detect.paths`,
    `${source} -> detect`,
    "estimate.noise_variance -> detect.noise_variance",
  ];
  const OUTPUTS = ["estimate", "estimate.noise_variance", "detect"];
  const live = () => tapped(link({ estimate, detect }, receiving("noise")), [...OUTPUTS, "noise"], { frames: 3 });

  it("so they give the same bits under another channel, noise, data and seed, and in another order", async () => {
    const { wires } = await live();
    const frameOf = (wire, frame) => wire.slice((frame * wire.length) / 3, ((frame + 1) * wire.length) / 3);
    // It passes for noise, so the other channel stays whole and usable on the path.
    const swap = defineBlock({
      name: "swap",
      summary: "Gives the first run's last frame.",
      inputs: { in: "complex" },
      outputs: { out: "complex" },
      linear: true,
      channel: true,
      create: () => ({ noiseVariance: 7, work: (_, { out }) => out.set(frameOf(wires[3], 2)) }),
    });
    const other = { channel: listed(PATHS), noise: { type: "awgn", snr_db: -3 }, swap: { type: "swap" } };
    const graph = link({ ...other, estimate, detect }, ["noise -> swap", ...receiving("swap")]);
    const again = await tapped(graph, OUTPUTS, { seed: 99, blocks: [swap] });
    expect(pathsIn(again.wires[0]).length).toBeGreaterThan(1);
    expect(again.wires).toEqual(wires.slice(0, 3).map((wire) => frameOf(wire, 2)));
  });

  it("so a recording gives the same bits with no channel in the graph", async () => {
    const { wires } = await live();
    const blocks = {
      model: { type: "null_source" },
      pilots: { type: "insert_pilots" },
      tx: { type: "afbm_tx" },
      file: { type: "array_source" },
      air: { type: "recorded_channel", length: 1296 },
      estimate,
      detect,
    };
    const connections = ["model -> pilots -> tx -> air", "file -> air.received", ...receiving("air")];
    const again = await tapped({ blocks, connections }, OUTPUTS, { blocks: arrayBlocks(wires[3]).blocks, frames: 3 });
    expect(again.wires).toEqual(wires.slice(0, 3));
  });

  it("since its system ends before the channel", async () => {
    let seen: unknown;
    const spy = defineBlock({
      name: "spy",
      summary: "Looks at what an estimator is given.",
      params: { from: { type: "string" } },
      inputs: { in: "complex" },
      system: true,
      role: "estimator",
      create: (_, { system, transmitter }) => ({
        work() {
          seen = [system.input.items, system.output.items, system.noiseVariance(), transmitter];
        },
      }),
    });
    await tapped(link({ spy: { type: "spy", from: "pilots" } }, ["noise -> spy"]), [], { blocks: [spy] });
    expect(seen).toEqual([448, 1280, 0, undefined]);
  });
});

it("channel_nmse gives the error of gains that are 10% and 20% off, with Student's interval", async () => {
  const scaled = (by) => [...pathItems([{ gain: [by, 0], delay: 2, doppler: 1 }])];
  const given = defineBlock({
    name: "given",
    summary: "Gives one path.",
    outputs: { out: "paths" },
    sizes: () => ({ out: 1 }),
    create: (_, context) => ({ work: (_, { out }) => out.set(scaled(context.frame % 2 ? 1.2 : 0.9)) }),
  });
  const graph = link(
    {
      tx: { type: "ifft", size: 64 },
      channel: listed([{ delay: 2, doppler: 1 }]),
      given: { type: "given" },
      accuracy: { type: "channel_nmse" },
    },
    ["given -> accuracy.paths", ...MEASURED.slice(1)],
  );
  const { accuracy } = (await tapped(graph, [], { frames: 20, blocks: [given] })).results;
  // The frames' errors are 0.025 ± 0.015, and t is 2.093 for 19 degrees of freedom.
  const margin = ((10 / Math.LN10) * 2.093 * (0.015 / Math.sqrt(19))) / 0.025;
  expect(accuracy.nmse_db).toBeCloseTo(10 * Math.log10(0.025), 2);
  expect(accuracy.nmse_db_high - accuracy.nmse_db).toBeCloseTo(margin, 2);
  expect(accuracy.nmse_db - accuracy.nmse_db_low).toBeCloseTo(margin, 2);
});
