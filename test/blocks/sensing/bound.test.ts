import { expect, test } from "vitest";
import { arrayBlocks, runGraph } from "../../support/graph.ts";
import { chirpPulse, denseEcho, RADIO, radar, SEARCH, SMALL } from "./support.ts";

async function boundOf(x, targets, snr_db) {
  const ends = arrayBlocks(x);
  const blocks = {
    tx: { type: "array_source", count: ends.items },
    scene: { type: "target_scene", targets, ...RADIO },
    noise: { type: "awgn", snr_db },
    bound: { type: "cramer_rao", from: "noise", ...RADIO },
  };
  const connections = ["tx -> scene -> noise -> bound", "tx -> bound.sent", "scene.truth -> bound.truth"];
  const { points, warnings } = await runGraph({ blocks, connections }, { blocks: ends.blocks });
  return { ...points[0].results.bound, warnings };
}

/** By Gauss and Jordan's elimination. */
function inverse(matrix) {
  const rows = matrix.map((row, i) => [...row, ...row.map((_, j) => Number(i === j))]);
  for (const i of rows.keys()) {
    const pivot = rows[i].map((value) => value / rows[i][i]);
    for (const [k, row] of rows.entries()) rows[k] = k === i ? pivot : row.map((value, j) => value - row[i] * pivot[j]);
  }
  return rows.map((row) => row.slice(rows.length));
}

// A Gaussian pulse has the mean square bandwidth 1/(4πw)² + (rate·w)², and its time and frequency covary by rate·w².
// The determinant is 1/(4π)² whatever the rate, so a chirp leaves the delay's bound alone and raises the shift's.
test.each([0, 0.004])("a Gaussian pulse with a chirp rate of %d has the closed form", async (rate) => {
  const width = 12;
  const found = await boundOf(chirpPulse(160, width, rate), [{ range: 37, velocity: 25, gain_db: -6 }], 10);
  const snr = width * Math.sqrt(2 * Math.PI) * 10 ** ((10 - 6) / 10);
  const delay = width * Math.sqrt(2 / snr);
  const shift = Math.hypot(1 / (4 * Math.PI * width), rate * width) * Math.sqrt(2 / snr);
  expect(found.echo_snr_db).toBeCloseTo(10 * Math.log10(snr), 3);
  expect(found.range_bound / (10 * delay)).toBeCloseTo(1, 3);
  expect(found.velocity_bound / (20 * 256 * shift)).toBeCloseTo(1, 3);
});

test("two close targets have the bound of a Fisher matrix from finite differences", async () => {
  const x = chirpPulse(96, 10, 0.008).map((value, i) => value * (1 + 0.5 * Math.cos(0.9 * (i >> 1))));
  const truth = [40, 10, 1, 0, 58, -30, 0.5 * Math.cos(2), 0.5 * Math.sin(2)];
  const echo = (p) => denseEcho(x, [p.slice(0, 4), p.slice(4)], 96 + 6 + 8);
  const slopes = truth.map((_, i) => {
    const [above, below] = [1e-3, -1e-3].map((by) => echo(truth.with(i, truth[i] + by)));
    return above.map((value, n) => (value - below[n]) / 2e-3);
  });
  const bound = inverse(slopes.map((a) => slopes.map((b) => (2 / 0.1) * a.reduce((sum, v, n) => sum + v * b[n], 0))));
  const targets = [
    { range: 40, velocity: 10, phase: 0 },
    { range: 58, velocity: -30, gain_db: 20 * Math.log10(0.5), phase: 2 },
  ];
  const found = await boundOf(x, targets, 10);
  expect(found.range_bound / Math.sqrt((bound[0][0] + bound[4][4]) / 2)).toBeCloseTo(1, 2);
  expect(found.velocity_bound / Math.sqrt((bound[1][1] + bound[5][5]) / 2)).toBeCloseTo(1, 2);
});

test("targets that coincide have no bound, and say so", async () => {
  const found = await boundOf(chirpPulse(96, 10, 0), [{ range: 40 }, { range: 40 }], 10);
  expect(found.range_bound).toBeUndefined();
  expect(found.warnings).toEqual([expect.stringContaining("targets coincide")]);
});

test.each([
  ["afbm", 0],
  ["afdm", 30],
  ["ofdm", 10],
])("the estimates of one target reach the bound with %s at %d dB", async (waveform, snr_db) => {
  const { errors, bound } = await radar({
    tx: SMALL[waveform],
    scene: { targets: [{ range: 70, velocity: 10 }], range_jitter: 30, velocity_jitter: 30 },
    snr_db,
    blocks: {
      estimate: { type: "target_estimator", ...SEARCH, targets: 1 },
      errors: { type: "target_errors", range_gate: 1e4, velocity_gate: 1e4 },
      bound: { type: "cramer_rao", from: "noise", ...RADIO },
    },
    wires: ["estimate -> errors.found"],
    frames: 600,
  });
  expect(errors.detection_rate).toBe(1);
  for (const axis of ["range", "velocity"]) {
    // The mean of 600 squared Gaussians has a deviation of 0.25 dB.
    expect(Math.abs(20 * Math.log10(errors[`${axis}_rmse`] / bound[`${axis}_bound`]))).toBeLessThan(0.9);
    expect(20 * Math.log10(errors[`${axis}_rmse_high`] / errors[`${axis}_rmse`])).toBeCloseTo(1.96 * 0.25, 0.7);
  }
});
