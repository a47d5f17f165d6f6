import { expect, test } from "vitest";
import { BUILT_IN } from "../../host/built-in.ts";
import { nodeHost } from "../../host/node-host.ts";
import { loadExperiment } from "../../runtime/experiment/prepare.ts";
import { resultsOf } from "../support/graph.ts";

// From 200 frames of the dense model through Rapp's formula, with zero forcing by a direct solve.
test.each([
  ["afbm_amplifier", -33.05, 36.87, -34.09],
  ["afdm_amplifier", -21.51, 28.19, -25.22],
])("%s has the dense model's OOBE, ACLR and EVM at 6 dB of back-off", async (name, oobe, aclr, evm) => {
  const options = { host: nodeHost, registry: BUILT_IN, set: { backoff_db: 6 }, frames: 200 };
  const { spectrum, symbols } = (await resultsOf(await loadExperiment(name, options))).points[0].results;
  expect(Math.abs(spectrum.oobe_db - oobe)).toBeLessThan(1);
  expect(spectrum.aclr_db).toBeCloseTo(aclr, 0);
  expect(symbols.evm_db).toBeCloseTo(evm, 0);
});
