import { describe, expect, it } from "vitest";
import { defineBlock } from "../../../runtime/block/define.ts";
import { runGraph } from "../../support/graph.ts";

async function measured(type, chain, { count, frames = 1, blocks = [] } = {}) {
  const sink = { type, from: Object.keys(chain)[0] };
  const document = { blocks: { source: { type: "null_source", count }, ...chain, sink } };
  return (await runGraph(document, { frames, blocks })).points[0].results.sink;
}

const sirOf = async (chain, options) => (await measured("sir", chain, options)).sir_db;
const modem = (name, variables) => ({
  tx: { type: `${name}_tx`, ...variables },
  rx: { type: `${name}_rx`, ...variables },
});
const echo = { type: "dd_channel", mode: "circular", paths: [{ gain: [0.6, 0.8] }, { gain: 0.1, delay: 3 }] };

describe("sir", () => {
  it("counts a turned diagonal as wanted, an echo as interference, and noise as neither", async () => {
    expect(await sirOf({ echo, noise: { type: "awgn", snr_db: 0 } }, { count: 16 })).toBeCloseTo(20, 4);
  });

  // From the dense model: sir_db(B^H B), and of its real part for FBMC.
  it.each([
    ["afbm", {}, 20.333],
    ["fbmc", { L: 16, N: 32, K: 8 }, 68.466],
    ["fbmc", { L: 16, N: 32, K: 4, filter: "hermite", overlap: 1.5 }, 31.382],
  ])("agrees with the dense model for %s %j", async (name, variables, wanted) => {
    expect(await sirOf(modem(name, variables))).toBeCloseTo(wanted, 2);
  });

  it("reads the cap for an orthogonal waveform", async () => {
    expect(await sirOf(modem("ofdm", { K: 1 }))).toBe(120);
  });

  it("sums the energies of frames, and probes again only when the system changes", async () => {
    let calls = 0;
    const changing = defineBlock({
      name: "changing",
      summary: "Adds an echo that doubles from frame 3 on.",
      inputs: { in: "complex" },
      outputs: { out: "complex" },
      linear: true,
      create: (_, context) => ({
        work({ in: x }, { out: y }) {
          calls++;
          for (let i = 0; i < x.length; i++) y[i] = x[i] + (context.frame < 3 ? 0.1 : 0.2) * x.at(i - 2);
        },
        adjoint({ out: y }, { in: x }) {
          for (let i = 0; i < x.length; i++) x[i] = y[i] + (context.frame < 3 ? 0.1 : 0.2) * y[(i + 2) % y.length];
        },
      }),
    });
    const found = await sirOf({ system: { type: "changing" } }, { count: 100, frames: 8, blocks: [changing] });
    expect(found).toBeCloseTo(10 * Math.log10(8 / (3 * 0.01 + 5 * 0.04)), 4);
    expect(calls).toBeLessThan(250);
  });

  it("refuses a system that is not square, or that gives nothing", async () => {
    await expect(sirOf({ tx: { type: "afbm_tx" } })).rejects.toThrow(/512 complex items into 1280.*matched_filter/s);
    await expect(sirOf({ mute: { type: "multiply_const", value: 0 } }, { count: 4 })).rejects.toThrow(/only zeros/);
  });
});

describe("effective_channel", () => {
  it("gives the matrix by rows, once", async () => {
    const channel = { ...echo, mode: "linear" };
    const { db, diagonals } = await measured("effective_channel", { channel }, { count: 2, frames: 600 });
    expect(db).toEqual([
      [0, -100],
      [-100, 0],
      [-100, -100],
      [-20, -100],
      [-100, -20],
    ]);
    expect(diagonals).toEqual([
      { offset: 0, share: expect.closeTo(1 / 1.01, 6) },
      { offset: 3, share: expect.closeTo(0.01 / 1.01, 6) },
    ]);
  });

  it("puts each of AFBM's paths on the diagonal f - 2P·c1·ℓ", async () => {
    const chirps = { size: 128, pruned: 64, c1: 5 / 256, c2: 1 / (Math.PI * 128 ** 2) };
    const paths = [
      { gain: 1, delay: 1, doppler: 0 },
      { gain: 0.8, delay: 2, doppler: -1 },
      { gain: 0.6, delay: 3, doppler: 2 },
    ];
    const chain = {
      idaft: { type: "idaft", ...chirps },
      fft: { type: "fft", size: 128 },
      pad: { type: "spectral_pad", size: 128, padded_size: 128 },
      ifft: { type: "ifft", size: 128 },
      ppn: { type: "ppn_synthesis", size: 128, filter: "phydyas" },
    };
    const mirror = {
      channel: { type: "dd_channel", paths, doppler_period: 128 },
      analysis: { type: "ppn_analysis", size: 128, slots: 1, filter: "phydyas" },
      fft2: { type: "fft", size: 128 },
      unpad: { type: "spectral_unpad", size: 128, padded_size: 128 },
      ifft2: { type: "ifft", size: 128 },
      daft: { type: "daft", ...chirps },
    };
    const { db, diagonals } = await measured("effective_channel", { ...chain, ...mirror }, { count: 64 });
    expect([db.length, db[0].length]).toEqual([64, 64]);
    expect(diagonals.slice(0, 3).map(({ offset }) => offset)).toEqual([-5, -11, -13]);
  });

  it("refuses a matrix that is too large to record", async () => {
    await expect(measured("effective_channel", { echo }, { count: 1025 })).rejects.toThrow(/1025 × 1025/);
  });
});

describe("latency", () => {
  it.each([
    [{ type: "ofdm_tx" }, 256 + 16, 4 * 272],
    [{ type: "afdm_tx", L: 64, K: 2, prefix: 8 }, 64 + 8, 2 * 72],
    [{ type: "afdm_oversampled_tx" }, 256 + 16, 4 * 272],
    [{ type: "afbm_tx" }, 1.5 * 256, 1280],
    [{ type: "dft_s_ofdm_tx" }, 256 + 16, 4 * 272],
    [{ type: "daft_s_afdm_tx" }, 256 + 16, 4 * 272],
    [{ type: "ocdm_tx", L: 64, K: 2, prefix: 8 }, 64 + 8, 2 * 72],
    [{ type: "ocdm_oversampled_tx" }, 256 + 16, 4 * 272],
    // A symbol is one sample in each of 4 slots, and perhaps one in the first prefix.
    [{ type: "otfs_tx", L: 64, K: 4, prefix: 8 }, 3 * 72 + 64 + 1, 4 * 72],
    [{ type: "otfs_oversampled_tx" }, 4 * 272, 4 * 272],
    // Its symbols are Dirichlet pulses, which all have a null under the first tap.
    [{ type: "afbm_printed_tx" }, 1.5 * 256 - 1, 1280],
    [{ type: "pruned_dft_s_fbmc_tx" }, 1.5 * 256 - 1, 1280],
    // The first tap of PHYDYAS is zero.
    [{ type: "fbmc_tx", K: 8, filter: "phydyas", overlap: 4 }, 4 * 256 - 1, 1920],
  ])("is a symbol's length for %j", async (tx, latency, frame_length) => {
    expect(await measured("latency", { tx })).toEqual({ latency, frame_length });
  });

  it("adds the spread of a channel's delays, and does not count rounding", async () => {
    const channel = { type: "dd_channel", paths: [{ delay: 2 }, { gain: 0.1, delay: 7 }] };
    expect((await measured("latency", { tx: { type: "ofdm_tx" }, channel })).latency).toBe(272 + 5);
    expect((await measured("latency", modem("ofdm", { K: 1 }))).latency).toBe(1);
  });

  it("keeps the longest span of all frames, down to its threshold", async () => {
    const spanWith = async (channel, threshold_db) => {
      const sink = { type: "latency", from: "channel", threshold_db };
      const blocks = { source: { type: "null_source", count: 8 }, channel, sink };
      return (await runGraph({ blocks }, { frames: 200 })).points[0].results.sink.latency;
    };
    expect(await spanWith({ type: "dd_channel", paths: 2, max_delay: 5 })).toBe(6);
    expect(await spanWith({ ...echo, mode: "linear" }, -21)).toBe(4);
    expect(await spanWith({ ...echo, mode: "linear" }, -19)).toBe(1);
  });

  it("refuses a system that gives nothing", async () => {
    const mute = { type: "multiply_const", value: 0 };
    await expect(measured("latency", { mute }, { count: 4 })).rejects.toThrow(/only zeros/);
  });
});
