import { describe, expect, test } from "vitest";
import { dftBin, noise } from "../../dsp/dense.ts";
import { relativeError, runGraph, through } from "../../support/graph.ts";

const NO_CHIRPS = { c1_L: 0, c2_L: 0, c1_P: 0, c2_P: 0 };

const sent = (x, name, variables) => through(x, { tx: { type: `${name}_tx`, ...variables } });
const expectSame = (got, wanted) => expect(relativeError(got, wanted)).toBeLessThan(1e-5);
const item = (x, i) => [x[2 * i], x[2 * i + 1]];
const items = (count, at) => Float32Array.from(Array.from({ length: count }, (_, i) => at(i)).flat());

test.each([
  ["afdm_oversampled", { c1: 0, c2: 0 }, "ofdm", {}, 512],
  ["afdm_oversampled", { c1: 0, c2: 0 }, "ofdm", { L: 13, N: 31, K: 3, prefix: 5 }, 39],
  ["afbm", { ...NO_CHIRPS, P: 128 }, "pruned_dft_s_fbmc", {}, 512],
  ["afbm", { ...NO_CHIRPS, P: 28 }, "pruned_dft_s_fbmc", { L: 28, N: 46, K: 3, filter: "phydyas" }, 42],
  ["daft_s_afdm", { ...NO_CHIRPS, P: 128 }, "dft_s_ofdm", {}, 512],
  ["daft_s_afdm", { ...NO_CHIRPS, P: 13 }, "dft_s_ofdm", { L: 13, N: 31, K: 3, prefix: 5 }, 39],
  ["otfs_oversampled", {}, "dft_s_ofdm", { K: 1 }, 128],
])("%s with %j is %s, at %j", async (name, variables, other, sizes, symbols) => {
  const x = noise(2 * symbols);
  expectSame(await sent(x, name, { ...sizes, ...variables }), await sent(x, other, sizes));
});

test.each([128, 31])("afdm without chirps is ofdm with N = L = %i, its symbol k on subcarrier k + ⌊L/2⌋", async (L) => {
  const x = noise(2 * L);
  const reordered = items(L, (k) => item(x, (k + L - Math.floor(L / 2)) % L));
  expectSame(await sent(x, "afdm", { L, K: 1, c1: 0, c2: 0 }), await sent(reordered, "ofdm", { L, N: L, K: 1 }));
});

describe("OCDM", () => {
  test.each([
    ["", 128],
    ["", 18],
    ["_oversampled", 128],
  ])("ocdm%s at L = %i is AFDM with c1 = c2 = -1/(2L), turned by π/4", async (form, L) => {
    const x = noise(2 * 4 * L);
    const tx = { type: `afdm${form}_tx`, L, c1: -1 / (2 * L), c2: -1 / (2 * L) };
    const turn = { type: "multiply_const", value: [Math.SQRT1_2, Math.SQRT1_2] };
    expectSame(await sent(x, `ocdm${form}`, { L }), await through(x, { tx, turn }));
  });

  test.each([16, 15])("the Fresnel transform of size %i commutes with a cyclic delay", async (size) => {
    const delayed = (x) => items(size, (n) => item(x, (n + size - 3) % size));
    const transformed = (x) => through(x, { stage: { type: "dfnt", size } });
    expectSame(await transformed(delayed(noise(2 * size))), delayed(await transformed(noise(2 * size))));
  });
});

test.each([
  [128, 4],
  [13, 7],
])("otfs of %i delay by %i Doppler bins is the inverse Zak transform", async (L, K) => {
  const x = noise(2 * K * L);
  const dopplers = (l) => items(K, (k) => item(x, k * L + l));
  const zak = items(K * L, (i) => [...dftBin(dopplers(i % L), Math.floor(i / L), true)]);
  expectSame(await sent(x, "otfs", { L, K, prefix: 0 }), zak);
});

test("interleaved daft_s_afdm has QPSK's constant envelope, as long as its two c2 cancel", async () => {
  const paprOf = async (variables) => {
    const tx = { type: "daft_s_afdm_tx", L: 32, P: 128, N: 128, step: 4, c2_P: 0.0137, ...variables };
    const blocks = { bits: { type: "random_bits" }, map: { type: "qam_map", order: 4 }, tx, peaks: { type: "papr" } };
    return (await runGraph({ blocks }, { frames: 20 })).points[0].results.peaks.mean_db;
  };
  expect(await paprOf({})).toBeLessThan(1e-3);
  expect(await paprOf({ c2_L: 0 })).toBeGreaterThan(4);
});
