import { expect, test } from "vitest";
import { BUILT_IN } from "../../../host/built-in.ts";
import { nodeHost } from "../../../host/node-host.ts";
import { loadExperiment } from "../../../runtime/experiment/prepare.ts";
import { resultsOf } from "../../support/graph.ts";

const load = (name, set) => loadExperiment(name, { host: nodeHost, registry: BUILT_IN, set, frames: 1 });

// From the dense model: sir_db(B^H B).
test.each([
  [{ chirp: 5 }, 20.33],
  [{ chirp: 8, precoder_chirp: 32 }, 27.475],
  [{ chirp: 8, mismatch: 12 }, 20.748],
])("afbm_chirps with %j has an SIR of %f dB", async (set, wanted) => {
  const { points } = await resultsOf(await load("afbm_chirps", set));
  expect(points[0].results.quality.sir_db).toBeCloseTo(wanted, 2);
});

test.each([
  [{ chirp: 4 }, /share a diagonal/],
  [{ chirp: 12 }, /wraps round/],
  [{ chirp: 8, max_delay: 24 }, /wraps round/],
])("afbm_chirps refuses %j, which breaks the orthogonality condition", async (set, message) => {
  await expect(load("afbm_chirps", set)).rejects.toThrow(message);
});
