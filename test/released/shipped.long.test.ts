import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { BUILT_IN } from "../../host/built-in.ts";
import { registryAsOf } from "../../host/checkpoint/defaults.ts";
import { obstacle } from "../../host/checkpoint/differences.ts";
import { nodeHost } from "../../host/node-host.ts";
import { loadExperiment } from "../../runtime/experiment/prepare.ts";
import { restoreGraph } from "../../runtime/experiment/replay/restore.ts";
import { recordOf } from "../../runtime/experiment/sweep-run.ts";
import { graphOf, pointsOf } from "../../runtime/results/lookup.ts";
import { resultsOf } from "../support/graph.ts";
import { FOLDER, RELEASES } from "./stored.ts";
import { expectKept, upgraded } from "./support.ts";

/** The files that these write unless told otherwise. */
const OUTPUTS = { loopback: "received.bin", burst_read: "received.bin", burst_write: "bursts.sigmf-meta" };

describe.each(RELEASES)("the flowgraphs of release %s", (release) => {
  const folder = upgraded(release);
  const text = gunzipSync(readFileSync(join(folder, "set/shipped.json.gz"))).toString();
  const shipped = JSON.parse(text.replaceAll(FOLDER, folder));
  const names = Object.keys(shipped);
  const countsErrors = (name) =>
    shipped[name].runs.length === 1 && /"bit_errors"/.test(JSON.stringify(shipped[name].points));
  const copyOf = (name) => join(folder, "set/copies", `${name}.yaml`);

  function load(name, registry, source = name) {
    const { set, frames } = shipped[name];
    const paths = Object.entries({ input: set.input, output: OUTPUTS[name] }).filter(([, path]) => path);
    const files = Object.fromEntries(paths.map(([variable, path]) => [variable, join(folder, path)]));
    return loadExperiment(source, { host: nodeHost, registry, frames, set: { ...set, ...files } });
  }

  it.each(names)("%s gives the release's numbers with the settings that it recorded", async (name) => {
    const { seed, points, runs } = shipped[name];
    // The ends of a sweep stand for the points between them.
    const ends = runs.map((run) => [...new Set([0, run.changes.length])].map((i) => [i, pointsOf({ points }, run)[i]]));
    const restored = runs.map((run, r) => ({
      ...run,
      points: ends[r].map(([i, { variables }]) => ({
        variables,
        graph: restoreGraph(graphOf(run, i), BUILT_IN, name),
      })),
    }));
    const experiment = { seed, study: "run" in points[0], runs: restored, registry: BUILT_IN, warnings: [] };
    expectKept(
      (await resultsOf(experiment)).points,
      ends.flat().map(([, point]) => point),
    );
  });

  it.each(names)("%s would resume from the release's checkpoint", async (name) => {
    const experiment = await load(name, registryAsOf({}, BUILT_IN));
    const now = { seed: experiment.seed, runs: experiment.runs.map((run) => recordOf(experiment, run)), inputs: {} };
    expect(obstacle(shipped[name], now, BUILT_IN)).toBeUndefined();
  });

  // A better solver may move a few errors, and an estimator that runs to its end removes a few; other random numbers would move many.
  it.each([
    ...names.filter(countsErrors).map((name) => [name, name, name]),
    ...names
      .filter((name) => countsErrors(name) && existsSync(copyOf(name)))
      .map((name) => [`a copy of ${name}`, name, copyOf(name)]),
  ])("%s gives nearly the release's errors with the present defaults", async (_, name, source) => {
    const { points } = await resultsOf(await load(name, BUILT_IN, source));
    for (const [i, { results }] of shipped[name].points.entries()) {
      for (const [block, { bit_errors }] of Object.entries(results).filter(([, result]) => "bit_errors" in result)) {
        const excess = points[i].results[block].bit_errors - bit_errors;
        expect(excess, block).toBeLessThanOrEqual(0.02 * bit_errors + 5);
        expect(-excess, block).toBeLessThanOrEqual(0.04 * bit_errors + 5);
      }
    }
  });
});
