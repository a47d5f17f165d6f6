import { expect, test } from "vitest";
import { BUILT_IN } from "../../host/built-in.ts";
import { nodeHost } from "../../host/node-host.ts";
import { loadExperiment } from "../../runtime/experiment/prepare.ts";
import { resultsOf } from "../support/graph.ts";

const load = (name, set, frames) => loadExperiment(name, { host: nodeHost, registry: BUILT_IN, set, frames });
const mean = (count, term) => Array.from({ length: count }, (_, i) => term(i)).reduce((a, b) => a + b) / count;
const besselJ0 = (x) => mean(32, (i) => Math.cos(x * Math.cos((Math.PI * (i + 0.5)) / 32)));

/** QPSK in Rayleigh fading, on 128 of 256 subcarriers, with the interference between them taken as noise. */
function oneTapBer(speed, ebn0_db) {
  const [L, N, prefix] = [128, 256, 16];
  const doppler = (4e9 * speed) / 3.6 / 299792458 / (N * 15e3);
  const weights = Array.from({ length: N }, (_, d) => (d ? 2 : 1) * (1 - d / N) * besselJ0(2 * Math.PI * doppler * d));
  // The mean power that reaches a subcarrier from the one k away.
  const leak = (k) => mean(N, (d) => weights[d] * Math.cos((2 * Math.PI * k * d) / N));
  const interference = L * mean(L, (k) => (k ? 2 * (1 - k / L) * leak(k) : 0));
  const noise = (N + prefix) / N / 2 / 10 ** (ebn0_db / 10);
  const ratio = leak(0) / (interference + noise);
  return (1 - Math.sqrt(ratio / (2 + ratio))) / 2;
}

test.each([
  ["Doppler's floor", 500, 60],
  ["noise", 500, 5],
])("OFDM with one tap has the BER of theory under %s", async (_, speed, ebn0_db) => {
  const { points } = await resultsOf(await load("mobility_ofdm_link", { speed, ebn0_db }, 400));
  const { ber_low, ber_high } = points[0].results.errors;
  expect(ber_low).toBeLessThan(oneTapBer(speed, ebn0_db));
  expect(ber_high).toBeGreaterThan(oneTapBer(speed, ebn0_db));
  expect(ber_high / ber_low).toBeLessThan(1.3);
});

test("every link of the study meets the same fading and noise", async () => {
  const { runs } = await load("mobility", { speed: 1000, model: "A", ebn0_db: 9 }, 1);
  const heard = runs.map(({ points: [{ graph }] }) =>
    // A block's draws follow from its name, its settings and the size of its frame.
    ["bits", "channel", "noise"].map((name) => {
      const { params, outputs } = graph.blocks.find((block) => block.name === name);
      return { params, items: outputs.out.items };
    }),
  );
  expect(heard[0]).toMatchObject([{ items: 1024 }, { params: { model: "A" } }, { params: { ebn0_db: 9 } }]);
  expect(heard).toEqual(Array(10).fill(heard[0]));
});

test("the study's gains are the ratios of its error rates", async () => {
  const { points, tables } = await resultsOf(await load("mobility", { speed: 1000, ebn0_db: 8 }, 4));
  const ber = (name) => points.find(({ run }) => run === name).results.errors.ber;
  const gains = tables[0].rows.map((row) => [row[0], row[1], row.at(-1)]);
  expect(gains).toContainEqual(["OFDM, one tap", "OFDM, LMMSE", (ber("ofdm_tap") / ber("ofdm")).toFixed(1)]);
  expect(gains).toContainEqual(["OFDM, LMMSE", "AFBM, LMMSE", (ber("ofdm") / ber("afbm")).toFixed(1)]);
});
