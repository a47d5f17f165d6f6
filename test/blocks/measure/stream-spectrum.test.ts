import { expect, it } from "vitest";
import { runGraph } from "../../support/graph.ts";

async function spectrumOf(chain, settings, frames) {
  const { points } = await runGraph({ blocks: { ...chain, spectrum: { type: "psd", ...settings } } }, { frames });
  return points[0].results.spectrum;
}

const tone = (count) => ({ source: { type: "signal_source", frequency: 10.5 / 256, count } });

/** A Hann window's response this many bins from a tone. */
const hann = (bins) => Math.abs(Math.sin(Math.PI * bins) / (Math.PI * bins * (1 - bins * bins)));

it.each([
  [7, 200],
  [1000, 3],
])("a stream in frames of %i has the leakage of one Hann window", async (count, frames) => {
  const { estimator, window, db } = await spectrumOf(tone(count), { bins: 256 }, frames);
  expect([estimator, window]).toEqual(["welch", "hann"]);
  expect(db[128 + 31]).toBeCloseTo(20 * Math.log10(hann(20.5) / hann(0.5)), 1);
});

it("a stream shorter than a segment is one burst, with a warning", async () => {
  const blocks = { ...tone(4), spectrum: { type: "psd", bins: 512 } };
  const { points, warnings } = await runGraph({ blocks }, { frames: 64 });
  const { db, estimator } = points[0].results.spectrum;
  // The Dirichlet kernel of 256 samples, halfway between two nulls.
  expect(db[256 + 21 + 41]).toBeCloseTo(-20 * Math.log10(256 * Math.sin((Math.PI * 41) / 512)), 2);
  expect([estimator, warnings]).toEqual(["periodogram", [expect.stringContaining("fewer than 512 samples")]]);
});

const ofdm = { bits: { type: "random_bits" }, map: { type: "qam_map" }, tx: { type: "ofdm_tx" } };

it.each([
  ["bursts", ofdm, {}, "periodogram", "none"],
  ["white noise", { source: { type: "noise_source" } }, {}, "periodogram", "none"],
  ["bursts made of a stream", { ...tone(512), tx: ofdm.tx }, {}, "periodogram", "none"],
  ["filtered bursts", { ...ofdm, filter: { type: "fir", taps: [1, 1] } }, {}, "welch", "hann"],
  ["delayed bursts", { ...ofdm, late: { type: "delay" }, noise: { type: "awgn", snr_db: 0 } }, {}, "welch", "hann"],
  ["a stream with a window", tone(64), { window: "hann" }, "periodogram", "hann"],
  ["a stream that is known to hold bursts", tone(64), { estimator: "periodogram" }, "periodogram", "none"],
])("the estimator suits %s", async (_, chain, settings, estimator, window) => {
  expect(await spectrumOf(chain, settings, 2)).toMatchObject({ estimator, window });
});
