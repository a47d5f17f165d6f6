import { expect, it } from "vitest";
import { loadGraph, runGraph } from "../../support/graph.ts";

const qpsk = { bits: { type: "random_bits", count: 1024 }, map: { type: "qam_map" } };
const noise = { type: "awgn", ebn0_db: 4 };
const pulse = { type: "resample", design: "root_raised_cosine", rolloff: 0.35 };
const dB = (ratio) => 10 * Math.log10(ratio);

it("root-raised-cosine pulses have QPSK's textbook BER", async () => {
  const blocks = {
    ...qpsk,
    shape: { ...pulse, interpolation: 4 },
    noise,
    match: { ...pulse, decimation: 4 },
    demap: { type: "qam_demap" },
    errors: { type: "ber" },
  };
  const connections = ["bits -> map -> shape -> noise -> match -> demap -> errors.received", "bits -> errors.sent"];
  const { results } = (await runGraph({ blocks, connections }, { frames: 200 })).points[0];
  // erfc(sqrt(10^0.4))/2, from about 2,560 errors.
  expect(Math.abs(results.errors.ber / 0.0125008 - 1)).toBeLessThan(0.06);
  expect(results.noise.bits_per_sample).toBe(0.5);
});

it.each([
  ["a head shorter than a frame", { cut: { type: "head", items: 100 } }, 1],
  ["a skip", { cut: { type: "skip", items: 700 } }, 1],
  ["a delay", { late: { type: "delay", items: 700 } }, 1],
  ["a filter behind a head", { cut: { type: "head", items: 2000 }, filter: { type: "fir", taps: [1, 2] } }, 5],
  ["repeated symbols", { hold: { type: "resample", interpolation: 3, taps: [1, 1, 1] } }, 3],
  ["a ratio that does not divide a frame", { thin: { type: "resample", decimation: 3, taps: [1] } }, 1 / 3],
])("a bit has the energy of an endless stream behind %s", async (_, chain, symbolEnergy) => {
  const { points } = await runGraph({ blocks: { ...qpsk, ...chain, noise } }, { frames: 4 });
  expect(points[0].results.noise.snr_db).toBeCloseTo(4 - dB(symbolEnergy / 2), 1.7);
});

it("an echo of the signal adds its energy, not its amplitude", async () => {
  const blocks = { ...qpsk, late: { type: "delay", items: 3 }, sum: { type: "add" }, noise };
  const connections = ["bits -> map -> sum -> noise", "map -> late -> sum.other"];
  const { points, warnings } = await runGraph({ blocks, connections }, { frames: 1 });
  expect(points[0].results.noise.snr_db).toBeCloseTo(4, 1.7);
  expect(warnings).toEqual([]);
});

it("another signal is warned of if it is added in front of the noise, and only then", async () => {
  async function warningsOf(type, chain) {
    const blocks = { ...qpsk, tone: { type: "signal_source", frequency: 0.1 }, join: { type }, noise };
    const { warnings } = await loadGraph({ blocks, connections: [chain, "tone -> join.other"] }, { frames: 1 });
    return warnings.map(({ message }) => message);
  }
  expect(await warningsOf("add", "bits -> map -> join -> noise")).toEqual([
    expect.stringContaining('energy of "tone"'),
  ]);
  expect(await warningsOf("add", "bits -> map -> noise -> join")).toEqual([]);
  expect(await warningsOf("multiply", "bits -> map -> join -> noise")).toEqual([]);
});
