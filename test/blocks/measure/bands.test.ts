import { describe, expect, it } from "vitest";
import { arrayBlocks, loadGraph, runGraph } from "../../support/graph.ts";

async function psdOf(samples, settings) {
  const x = Float32Array.from(samples.flat());
  const blocks = {
    source: { type: "array_source", count: samples.length },
    sink: { type: "psd", estimator: "periodogram", ...settings },
  };
  return (await runGraph({ blocks }, { blocks: arrayBlocks(x).blocks })).points[0].results.sink;
}

/** Two samples with S(f) = 1 + cos 2π(f - centre), whose integral from the centre is `held`. */
const pair = (centre = 0) => [
  [1, 0],
  [Math.cos(2 * Math.PI * centre), Math.sin(2 * Math.PI * centre)],
];
const held = (f) => f + Math.sin(2 * Math.PI * f) / (2 * Math.PI);
const dB = (ratio) => 10 * Math.log10(ratio);
const bins = 4096;
const loaded = (settings) =>
  loadGraph({ blocks: { source: { type: "null_source", count: 16 }, sink: { type: "psd", ...settings } } });

describe("occupied bandwidth", () => {
  it("is the share itself for a flat spectrum", async () => {
    expect((await psdOf([[1, 0]], {})).occupied_bandwidth).toBeCloseTo(0.99, 8);
  });

  it.each([0, 0.45])("holds its share of a raised cosine centred on %s", async (band_centre) => {
    const result = await psdOf(pair(band_centre), { bins, band_centre, occupied_share: 2 * held(0.3) });
    expect(result.occupied_bandwidth).toBeCloseTo(0.6, 5);
  });

  it("leaves equal tails, although a narrower band holds as much", async () => {
    // 0.8% of the power is in a tone at 1/4: more than one tail, less than both.
    const weak = Math.sqrt(0.008 / 0.992);
    const x = Array.from({ length: 64 }, (_, n) => [
      1 + weak * Math.cos((Math.PI * n) / 2),
      weak * Math.sin((Math.PI * n) / 2),
    ]);
    expect((await psdOf(x, {})).occupied_bandwidth).toBeCloseTo((16 + (1 - 0.005 / 0.008) - 0.005 / 0.992) / 64, 6);
  });
});

describe("ACLR", () => {
  it("is the ratio of the integrals, on each side and on the worse one", async () => {
    const result = await psdOf(pair(0.05), { bins, band: 0.2, band_centre: 0.02, adjacent_spacing: 0.3 });
    const around = (f) => held(f + 0.1 - 0.05) - held(f - 0.1 - 0.05);
    expect(result.aclr_lower_db).toBeCloseTo(dB(around(0.02) / around(-0.28)), 3);
    expect(result.aclr_upper_db).toBeCloseTo(dB(around(0.02) / around(0.32)), 3);
    expect(result.aclr_db).toBe(result.aclr_upper_db);
  });

  it("is measured when the channels just fit, and left out when one does not", async () => {
    const third = await psdOf(pair(), { bins, band: "1 / 3" });
    expect(third.aclr_db).toBeCloseTo(dB((2 * held(1 / 6)) / (held(0.5) - held(1 / 6))), 3);
    const shifted = await psdOf(pair(), { bins, band: 0.3, band_centre: 0.1, oobe_offset: 0 });
    expect(Object.keys(shifted).slice(3, -2)).toEqual(["oobe_db", "aclr_lower_db"]);
  });

  it("warns of a channel past Nyquist, unless no ACLR is wanted", async () => {
    expect(JSON.stringify((await loaded({ band: 0.5 })).warnings)).toMatch(/no aclr_db.*reaches 0.75.*1.5 times more/);
    expect((await loaded({ band: 0.5, adjacent_spacing: 0 })).warnings).toEqual([]);
    await expect(loaded({ band: 0.2, adjacent_spacing: 0.1 })).rejects.toThrow(/channels overlap/);
    await expect(loaded({ adjacent_spacing: 0.1 })).rejects.toThrow(/give band/);
  });
});

describe("OOBE at an offset", () => {
  it("counts from the edge of the band, or else of the occupied band", async () => {
    const levelAt = (f) => dB(Math.cos(Math.PI * f) ** 2);
    expect((await psdOf(pair(), { bins, band: 0.5, oobe_offset: 0.125 })).oobe_db).toBeCloseTo(levelAt(0.375), 3);
    const occupied = await psdOf(pair(), { bins, occupied_share: 2 * held(0.2), oobe_offset: [0.1, 0.2] });
    expect(occupied.oobe_db).toBeCloseTo(levelAt(0.3), 1);
  });

  it("ends where it is told to", async () => {
    const { oobe_db } = await psdOf(pair(0.5), { bins, band: 0.25, oobe_offset: [0, 0.125] });
    expect(oobe_db).toBeCloseTo(dB(0.5), 3);
  });

  // From the dense model: the highest level from 8 to 32 subcarriers past the outermost one.
  it.each([
    [{ type: "afbm_tx" }, 192, -59],
    [{ type: "afbm_tx", filter: "phydyas", overlap: 4 }, 192, -103],
    [{ type: "ofdm_tx" }, 128, -22],
  ])("agrees with the dense model for %j", async (tx, carriers, wanted) => {
    const sink = { type: "psd", band: (carriers - 1) / 256, band_centre: -0.5 / 256, oobe_offset: [8 / 256, 32 / 256] };
    const blocks = { bits: { type: "random_bits" }, map: { type: "qam_map" }, tx, sink };
    const { oobe_db } = (await runGraph({ blocks }, { frames: 1000 })).points[0].results.sink;
    expect(Math.abs(oobe_db - wanted)).toBeLessThan(1);
  });

  it("names an offset that cannot be measured", async () => {
    expect(JSON.stringify((await loaded({ band: 1, oobe_offset: 0.1 })).warnings)).toMatch(/no oobe_db.*past Nyquist/);
    await expect(loaded({ oobe_offset: [0.2, 0.1] })).rejects.toThrow(/write \[0.1, 0.2\]/);
    await expect(loaded({ bins: 4, band: 0.2, oobe_offset: [0.01, 0.02] })).rejects.toThrow(/none of the 4 bins/);
    await expect(loaded({ oobe_offset: 0.1, out_of_band: [0.3, 0.4] })).rejects.toThrow(/keep one/);
  });
});
