import { describe, expect, it } from "vitest";
import { innerProduct } from "../../dsp/dense.ts";
import { denseInverse } from "../../support/dense-detector.ts";
import { operatorOf, relativeError, runGraph } from "../../support/graph.ts";
import { qamSource, tapped } from "../../support/wires.ts";
import { link, tapped as run } from "../estimate/support.ts";

const WAVEFORMS = {
  ofdm: { type: "ofdm_tx", L: 32, N: 64, K: 2, prefix: 0 },
  afbm: { type: "afbm_tx", L: 32, P: 32, N: 64, K: 4 },
  fbmc: { type: "fbmc_tx", L: 32, N: 64, K: 4 },
};

/** Two paths that nearly cancel on some subcarriers. */
const notched = (depth) => ({
  type: "dd_channel",
  mode: "circular",
  doppler_period: 64,
  paths: [
    { gain: [0.7, 0], delay: 0, doppler: 0 },
    { gain: [-0.7 * (1 - depth), 0], delay: 4, doppler: depth },
  ],
});
const lmmse = (params) => ({ type: "lmmse", from: "tx", unbiased: false, ...params });

/** The largest share by which the solver adds to a symbol's mean square error. */
async function worstShare(name, snr_db, params) {
  const chain = { tx: WAVEFORMS[name], channel: notched(0.003), noise: { type: "awgn", snr_db } };
  const [y, out] = await tapped({ ...qamSource(), ...chain, detect: lmmse(params) }, ["noise", "detect"]);
  const system = await operatorOf(chain, 64);
  const shift = 10 ** (-snr_db / 10);
  const [inverse, matched] = [denseInverse(system, shift), system.adjoint(y)];
  system.release();
  return Math.max(...inverse.map((row, i) => (out[i] - innerProduct(row, matched)) ** 2 / (shift * row[i])));
}

describe("lmmse's default tolerance", () => {
  it.each(Object.keys(WAVEFORMS))("keeps every symbol of %s near the dense estimate at any SNR", async (name) => {
    for (const snr_db of [-20, 0, 20, 35, 50])
      expect(await worstShare(name, snr_db), `${snr_db} dB`).toBeLessThan(0.05);
  });

  it("does so where a residual of 1e-3 does not", async () => {
    expect(await worstShare("ofdm", 50, { tolerance: 1e-3 })).toBeGreaterThan(0.5);
  });

  it.each([{}, { noise: { type: "awgn", snr_db: 130 } }])("undoes a fade of 70 dB with %j", async (noise) => {
    const chain = { ...qamSource(), tx: { ...WAVEFORMS.ofdm, K: 1 }, channel: notched(3e-4), ...noise };
    const [sent, out] = await tapped({ ...chain, detect: lmmse() }, ["map", "detect"]);
    expect(relativeError(out, sent)).toBeLessThan(0.01);
  });

  it.each([
    [3e-6, 160, 1],
    [0.1, 160, 0],
    [3e-6, 100, 0],
  ])("names single precision for a notch of %d at %d dB: %d times", async (depth, snr_db, count) => {
    const blocks = {
      ...qamSource(),
      tx: { ...WAVEFORMS.ofdm, K: 1 },
      channel: notched(depth),
      noise: { type: "awgn", snr_db },
    };
    const { warnings, points } = await runGraph({ blocks: { ...blocks, detect: lmmse() } }, { frames: 1 });
    expect(warnings.filter((text) => /single precision/.test(text))).toHaveLength(count);
    expect(points[0].results.detect).toMatchObject({ unconverged_frames: count, imprecise_frames: count });
  });

  it("finds each symbol's variance in a deep fade", async () => {
    const chain = { tx: WAVEFORMS.afbm, channel: notched(0.003), noise: { type: "awgn", snr_db: 45 } };
    const [variance] = await tapped({ ...qamSource(), ...chain, detect: lmmse({ probes: "all" }) }, [
      "detect.variance",
    ]);
    const system = await operatorOf(chain, 64);
    const inverse = denseInverse(system, 10 ** -4.5);
    system.release();
    for (const [i, value] of variance.entries()) expect(value / (10 ** -4.5 * inverse[2 * i][2 * i])).toBeCloseTo(1, 1);
  });
});

describe("ep's default tolerance", () => {
  it("gives the first round of a solve to full precision", async () => {
    const chain = {
      ...qamSource(256),
      tx: WAVEFORMS.afbm,
      channel: notched(0.003),
      noise: { type: "awgn", snr_db: 50 },
    };
    const firstRound = (params) =>
      tapped({ ...chain, detect: { type: "ep", from: "tx", order: 256, max_iterations: 1, ...params } }, [
        "map",
        "detect",
      ]);
    const [[sent, exact], [, auto]] = [await firstRound({ tolerance: 1e-7 }), await firstRound()];
    expect((relativeError(auto, exact) / relativeError(sent, exact)) ** 2).toBeLessThan(2e-3);
  });
});

describe("dd_estimator", () => {
  const estimated = (snr_db, settings) =>
    link(
      {
        map: { type: "qam_map", order: 256 },
        tx: { type: "ofdm_tx" },
        noise: { type: "awgn", snr_db },
        estimate: { type: "dd_estimator", from: "pilots", order: 256, ...settings },
      },
      ["noise -> estimate"],
    );

  it("goes on until only the noise is left of 256-QAM at 50 dB", async () => {
    const { results, warnings } = await run(estimated(50), [], { frames: 4 });
    expect(Math.abs(results.estimate.noise_db + 50)).toBeLessThan(0.5);
    expect(warnings).toEqual([]);
  });

  it("warns when its rounds run out", async () => {
    const { warnings } = await run(estimated(50, { rounds: 2 }), []);
    expect(warnings).toEqual([expect.stringMatching(/1 frame .* not settled .* raise rounds from 2/)]);
  });

  it("warns when it finds no path", async () => {
    const { warnings } = await run(estimated(-25), []);
    expect(warnings).toEqual([expect.stringMatching(/1 frame no path stood out/)]);
  });
});
