import { join } from "node:path";
import jStat from "jstat";
import { expect, test } from "vitest";
import { BUILT_IN } from "../../../host/built-in.ts";
import { nodeHost } from "../../../host/node-host.ts";
import { loadExperiment } from "../../../runtime/experiment/prepare.ts";
import { noise } from "../../dsp/dense.ts";
import { relativeError, resultsOf, runGraph, through } from "../../support/graph.ts";
import { followPage } from "../../support/pages.ts";

const ifft = { type: "ifft", size: 64 };
const fft = { type: "fft", size: 64 };

test.each([{ candidates: 2, index_symbols: 1 }, { candidates: 5, index_symbols: 2 }, {}, { candidates: 64 }])(
  "a receiver that has only the samples gets the data back (%j)",
  async (settings) => {
    const set = { size: 64, positions: { count: 64 }, ...settings };
    const frames = 40;
    const data = noise(2 * (64 - (set.index_symbols ?? 16)) * frames);
    const samples = await through(data, { select: { type: "select_chirp", to: "ifft", ...set }, ifft }, { frames });
    const back = await through(samples, { fft, restore: { type: "remove_chirp", ...set } }, { frames, seed: 2 });
    expect(relativeError(back, data)).toBeLessThan(1e-5);
  },
);

async function overLink({ set, between, wires = [], frames }) {
  const chain = { select: { type: "select_chirp", to: "ifft", ...set }, ifft, ...between };
  const blocks = {
    bits: { type: "random_bits" },
    map: { type: "qam_map" },
    ...chain,
    restore: { type: "remove_chirp", ...set },
    demap: { type: "qam_demap" },
    errors: { type: "ber" },
    index: { type: "ber" },
  };
  const connections = [
    `bits -> map -> ${Object.keys(chain).join(" -> ")} -> restore -> demap -> errors.received`,
    "bits -> errors.sent",
    "select.index -> index.sent",
    "restore.index -> index.received",
    ...wires,
  ];
  return (await runGraph({ blocks, connections }, { frames })).points[0].results;
}

const Q = (x) => 1 - jStat.normal.cdf(x, 0, 1);

test("indices err as biorthogonal signals do, and each wrong one spoils its frame", async () => {
  const [snr_db, symbols, frames] = [0, 4, 8000];
  const set = { size: 64, positions: { count: 64 }, index_symbols: symbols };
  const { errors, index } = await overLink({ set, between: { noise: { type: "awgn", snr_db }, fft }, frames });
  // The right correlator has mean sqrt(2E/N0), and must beat the magnitudes of 7 others.
  let right = 0;
  for (let v = 0.005; v < 10; v += 0.01) {
    right += 0.01 * jStat.normal.pdf(v, Math.sqrt(2 * symbols), 1) * (1 - 2 * Q(v)) ** 7;
  }
  expect(Math.abs(index.fer - (1 - right))).toBeLessThan(3 * Math.sqrt((right * (1 - right)) / frames));
  expect(Math.abs(errors.ber - ((1 - index.fer) * Q(1) + index.fer / 2))).toBeLessThan(0.005);
});

test("a detector's variances keep faded index symbols from deciding", async () => {
  const between = {
    prefix: { type: "add_prefix", size: 64, length: 4 },
    channel: { type: "dd_channel", paths: 4, max_delay: 4, max_doppler: 0 },
    noise: { type: "awgn", snr_db: 3 },
    bare: { type: "remove_prefix", size: 64, length: 4, slots: 1 },
    fft,
    detect: { type: "one_tap", from: "ifft" },
  };
  const link = { set: { size: 64 }, between, frames: 600 };
  const weighted = await overLink({ ...link, wires: ["detect.variance -> restore.variance"] });
  expect(weighted.index.frame_errors).toBeLessThan((await overLink(link)).index.frame_errors / 3);
});

test("the shipped link pays for the index in rate and energy, and not in errors", async () => {
  const run = async (name) => {
    const options = { host: nodeHost, registry: BUILT_IN, set: { snr_db: 10 }, frames: 300 };
    return (await resultsOf(await loadExperiment(name, options))).points[0].results;
  };
  const [plain, chosen] = [await run("afbm_link"), await run("selected_chirp_link")];
  expect(chosen.noise.bits_per_sample).toBe(992 / 1280);
  expect(chosen.noise.ebn0_db - plain.noise.ebn0_db).toBeCloseTo(10 * Math.log10(512 / 496), 2);
  expect(chosen.noise.spectral_efficiency / plain.noise.spectral_efficiency).toBeCloseTo(496 / 512, 2);
  expect(Math.abs(chosen.errors.ber / plain.errors.ber - 1)).toBeLessThan(0.05);
});

test("the page's example has nearly the BER of QPSK, less the index's energy", async () => {
  const { folder } = await followPage("docs/studies/papr-reduction.md", { commands: false });
  const options = { host: nodeHost, registry: BUILT_IN, frames: 200 };
  const { points } = await resultsOf(await loadExperiment(join(folder, "low_papr.yaml"), options));
  const ratio = points[0].results.errors.ber / Q(Math.sqrt(2 * 10 ** 0.6 * (496 / 512)));
  // AFBM's own interference adds a little.
  expect(ratio).toBeGreaterThan(0.9);
  expect(ratio).toBeLessThan(1.25);
});
