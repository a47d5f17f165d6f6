import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { folderWith } from "../host/plugin/support.ts";
import { ROOT, runJson } from "../support/cli.ts";
import { scratch } from "../support/graph.ts";
import { followPage } from "../support/pages.ts";

const example = (name) => join(ROOT, "examples", name, `${name}.yaml`);

it("detects OTFS better by message passing than by LMMSE at a high SNR", async () => {
  const { points } = await runJson(
    scratch(),
    example("message_passing"),
    "--set",
    "snr_db=16",
    "--frames",
    32,
    "--workers",
    1,
  );
  expect(points[0].results.mp.ber).toBeLessThan(points[0].results.lmmse.ber / 2);
});

it("gives OFDM-IM a lower BER than OFDM with BPSK has over Rayleigh fading at 30 dB, and draws its curve", async () => {
  const folder = scratch();
  const settings = ["--set", "snr_db=30", "--set", "order=2", "--frames", 5000, "--out", "out"];
  const { points } = await runJson(folder, example("index_modulation"), ...settings);
  // Both carry one bit per subcarrier, but half of OFDM-IM's bits have diversity 2.
  expect(points[0].results.errors.ber).toBeGreaterThan(0);
  expect(points[0].results.errors.ber).toBeLessThan((1 - Math.sqrt(1000 / 1001)) / 2);
  expect(existsSync(join(folder, "out/activity.svg"))).toBe(true);
});

it("lets a CommonJS plugin require chirpflow/dsp", async () => {
  const folder = folderWith({
    "flip.cjs": `const { scale } = require("chirpflow/dsp");
      exports.flip = require("chirpflow").defineBlock({ name: "flip", summary: "Negates.", inputs: { in: "complex" },
        outputs: { out: "complex" }, create: () => ({ work: ({ in: x }, { out }) => scale(x, -1, out) }) });`,
    "flip.yaml": JSON.stringify({
      version: 1,
      plugins: ["./flip.cjs"],
      blocks: {
        bits: { type: "random_bits" },
        map: { type: "qam_map" },
        flip: { type: "flip" },
        demap: { type: "qam_demap" },
        errors: { type: "ber" },
      },
      connections: ["bits -> map -> flip -> demap -> errors.received", "bits -> errors.sent"],
    }),
  });
  expect((await runJson(folder, "flip.yaml", "--frames", 2)).points[0].results.errors.ber).toBe(1);
});

it("gives the link of the block API's page the BER of Rayleigh fading", async () => {
  const { results } = await followPage("docs/block-api.md");
  const { ber_low, ber_high } = results("results/link").points[0].results.errors;
  const rayleigh = (esn0) => (1 - Math.sqrt(esn0 / (2 + esn0))) / 2;
  // The prefix doubles the energy of a quarter of the samples, which leaves 7/8 of the noise after zero forcing.
  expect(ber_low).toBeLessThan(rayleigh(10 / (7 / 8)));
  expect(ber_high).toBeGreaterThan(rayleigh(10 / (7 / 8)));
});
