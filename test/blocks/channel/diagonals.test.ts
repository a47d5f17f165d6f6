import { describe, expect, it } from "vitest";
import { loadGraph, through } from "../../support/graph.ts";

async function warningsOf(tx, channel) {
  const { warnings } = await loadGraph({ blocks: { source: { type: "null_source" }, ...tx, channel } });
  return warnings.filter(({ message }) => message.includes("chirp"));
}

const chirp = (P, step) => ({ size: P, c1: step / (2 * P) });
/** With no prefix, for a circular channel. An even P and an integer step make the chirp periodic. */
const modulator = (P, N, step) => ({
  idaft: { type: "idaft", ...chirp(P, step) },
  fft: { type: "fft", size: P },
  pad: { type: "spectral_pad", size: P, padded_size: N },
  ifft: { type: "ifft", size: N },
});
const demodulator = (P, N, step) => ({
  bins: { type: "fft", size: N },
  unpad: { type: "spectral_unpad", size: P, padded_size: N },
  time: { type: "ifft", size: P },
  daft: { type: "daft", ...chirp(P, step) },
});
const channelOf = (N, settings) => ({ type: "dd_channel", mode: "circular", doppler_period: N, ...settings });

/** The row in which the effective channel of one path has the peak of its first column. */
async function rowOf(P, N, step, path) {
  const x = new Float32Array(2 * P);
  x[0] = 1;
  const channel = channelOf(N, { paths: [path] });
  const y = await through(x, { ...modulator(P, N, step), channel, ...demodulator(P, N, step) });
  const power = Array.from({ length: P }, (_, k) => y[2 * k] ** 2 + y[2 * k + 1] ** 2);
  return power.indexOf(Math.max(...power));
}

describe("two listed paths are warned of if, and only if, the effective channel has them in one row", () => {
  it.each([
    [128, 128, 8, [0, 2], [16, 2], true],
    [128, 128, 8, [0, 2], [16, 1], false],
    [128, 128, 8, [0, 2], [17, 2], false],
    [128, 128, 3, [0, -1], [1, 2], true],
    [128, 128, 3, [0, 2], [1, -1], false],
    [128, 128, -3, [0, 2], [1, -1], true],
    [84, 84, 5, [0, 2], [16, -2], true],
    [64, 128, 8, [0, 0], [8, 0], false],
    [64, 128, 8, [0, 0], [16, 0], true],
    [96, 128, 4, [0, -1], [4, 11], true],
  ])("P = %i, N = %i, 2·P·c1 = %i: %j and %j", async (P, N, step, a, b, shared) => {
    const paths = [a, b].map(([delay, doppler]) => ({ delay, doppler }));
    const rows = [await rowOf(P, N, step, paths[0]), await rowOf(P, N, step, paths[1])];
    expect(rows[0] === rows[1]).toBe(shared);
    expect((await warningsOf(modulator(P, N, step), channelOf(N, { paths }))).length).toBe(Number(shared));
  });
});

describe("random paths are warned of if, and only if, two of those that can be drawn share a diagonal", () => {
  function canCollide(P, step, maxDelay, f) {
    const diagonals = new Set();
    for (let l = 0; l <= maxDelay; l++) for (let k = -f; k <= f; k++) diagonals.add((((k - step * l) % P) + P) % P);
    return diagonals.size < (maxDelay + 1) * (2 * f + 1);
  }

  it.each([
    [84, 5, 16, 2],
    [86, 5, 16, 2],
    [128, 8, 16, 2],
    [128, 8, 15, 2],
    [128, 4, 8, 2],
    [128, 20, 16, 0],
    [128, 20, 16, 2],
    [128, 64, 2, 0],
    [128, 133, 16, 2],
    [128, 129, 4, 1],
  ])("P = %i, 2·P·c1 = %i, delays to %i, shifts to %i", async (P, step, max_delay, max_doppler) => {
    const warnings = await warningsOf(modulator(P, P, step), channelOf(P, { max_delay, max_doppler }));
    expect(warnings.length).toBe(Number(canCollide(P, step, max_delay, max_doppler)));
    const advised = /to (\d+) \//.exec(warnings[0]?.fix)?.[1];
    if (advised) expect(canCollide(P, Number(advised), max_delay, max_doppler)).toBe(false);
  });
});

it("a TDL profile is warned of once its last path wraps round to its first", async () => {
  // TDL-C at 300 ns spans 9.97 samples, which is 4.98 of a transform of half the size.
  const tx = (step) => ({ tx: { type: "afdm_oversampled_tx", c1: step / 256 } });
  expect(await warningsOf(tx(25), { type: "tdl_channel" })).toEqual([]);
  expect((await warningsOf(tx(26), { type: "tdl_channel" }))[0].message).toContain("wraps round");
});
