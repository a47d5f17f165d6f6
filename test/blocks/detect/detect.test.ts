import { describe, expect, it } from "vitest";
import { createArena } from "../../../dsp/memory.ts";
import { createSolver } from "../../../dsp/solve/conjugate-gradients.ts";
import { denseInverse } from "../../support/dense-detector.ts";
import { operatorOf, relativeError, runGraph, through } from "../../support/graph.ts";

const SMALL = { type: "afbm_tx", L: 32, P: 48, N: 64, K: 8 };
const FADING = { type: "dd_channel", max_delay: 4, doppler_period: 64 };
const symbols = (count) =>
  Float32Array.from({ length: 2 * count }, (_, i) => Math.sign(Math.sin(i * i + 1)) / Math.SQRT2);
const inner = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
const lmmse = (params) => ({ type: "lmmse", from: "tx", ...params });

async function effortOf(chain) {
  const blocks = { bits: { type: "random_bits" }, map: { type: "qam_map" }, ...chain };
  return (await runGraph({ blocks }, { frames: 20 })).points[0].results.detect;
}

describe("matched_filter", () => {
  it("multiplies by the conjugate of a gain", async () => {
    const x = symbols(9);
    const chain = { tx: { type: "multiply_const", value: [3, 4] }, rx: { type: "matched_filter", from: "tx" } };
    expect(
      relativeError(
        await through(x, chain),
        x.map((value) => 25 * value),
      ),
    ).toBeLessThan(1e-6);
  });

  it("is linear itself, so that a system can run through it", async () => {
    const chain = { tx: SMALL, channel: FADING, rx: { type: "matched_filter", from: "tx" } };
    const { forward, adjoint } = await operatorOf(chain, 128);
    expect(relativeError(adjoint(symbols(128)), forward(symbols(128)))).toBeLessThan(1e-5);
  });

  it("undoes OQAM staggering, which is linear only over the real numbers", async () => {
    const x = symbols(8);
    const chain = { tx: { type: "oqam_stagger", size: 4 }, rx: { type: "matched_filter", from: "tx" } };
    expect(relativeError(await through(x, chain), x)).toBeLessThan(1e-6);
  });
});

describe("lmmse", () => {
  it.each([
    [5, 1],
    [10, 2],
    [10, 3],
    [15, 4],
    [25, 5],
  ])("has the dense solution, and its gain within 4%%, in fading at %d dB", async (snr_db, seed) => {
    const variance = 10 ** (-snr_db / 10);
    const link = { tx: SMALL, channel: FADING, noise: { type: "awgn", snr_db } };
    const outputOf = (rest) => through(symbols(128), { ...link, ...rest }, { seed });
    const system = await operatorOf(link, 128, { seed });
    const inverse = denseInverse(system, variance);
    const matched = system.adjoint(await outputOf({}));
    const wanted = inverse.map((row) => inner(row, matched));
    expect(relativeError(await outputOf({ rx: lmmse({ unbiased: false, tolerance: 1e-7 }) }), wanted)).toBeLessThan(
      1e-4,
    );

    const [plain, unbiased] = [await outputOf({ rx: lmmse({ unbiased: false }) }), await outputOf({ rx: lmmse() })];
    const gain = 1 - (variance * inverse.reduce((sum, row, k) => sum + row[k], 0)) / inverse.length;
    expect(relativeError(plain, wanted)).toBeLessThan(0.03);
    expect(Math.abs(inner(plain, unbiased) / inner(unbiased, unbiased) / gain - 1)).toBeLessThan(0.04);
  });

  it.each([-20, 0, 10, 300])("has exactly unit gain for a unitary system times a constant at %d dB", async (snr_db) => {
    const link = {
      tx: { type: "ifft", size: 64 },
      gain: { type: "multiply_const", value: [0, 0.5] },
      noise: { type: "awgn", snr_db },
    };
    const undone = { back: { type: "multiply_const", value: [0, -2] }, rx: { type: "fft", size: 64 } };
    const wanted = await through(symbols(64), { ...link, ...undone });
    expect(relativeError(await through(symbols(64), { ...link, rx: lmmse() }), wanted)).toBeLessThan(1e-4);
  });

  it("is zero forcing with no noise, and gives zeros for zeros", async () => {
    const [x, zeros] = [symbols(128), new Float32Array(256)];
    expect(relativeError(await through(x, { tx: SMALL, rx: lmmse() }), x)).toBeLessThan(1e-5);
    expect(await through(zeros, { tx: SMALL, rx: lmmse() })).toEqual(zeros);
  });

  it("counts its iterations, and the frames that needed more", async () => {
    const noise = { type: "awgn", snr_db: 20 };
    expect(await effortOf({ tx: { type: "ofdm_tx", prefix: 0 }, noise, detect: lmmse() })).toMatchObject({
      mean_iterations: 1,
      unconverged_frames: 0,
    });
    expect(await effortOf({ tx: SMALL, channel: FADING, noise, detect: lmmse({ max_iterations: 2 }) })).toMatchObject({
      mean_iterations: 2,
      unconverged_frames: 20,
    });
  });
});

describe("conjugate gradients", () => {
  it.each([
    [Number.NaN, 1],
    [Infinity, 1],
    [1, Number.NaN],
  ])("does not hide a right-hand side of %d with a gain of %d", (value, gain) => {
    const memory = createArena();
    const gram = (y, x) => y.set(x.map((each) => gain * each));
    const solver = createSolver(memory, { length: 4, gram, maxIterations: 9 });
    const x = memory.floats(4);
    solver.solve(x, memory.floats(4).fill(value, 2), 0.1, { residual: 1e-3 });
    expect([x[2], solver.reached]).toEqual([Number.NaN, undefined]);
  });
});
