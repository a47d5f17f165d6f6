import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { BUILT_IN } from "../../../host/built-in.ts";
import { nodeHost } from "../../../host/node-host.ts";
import { namingPlugin } from "../../../host/plugin/guard.ts";
import { threadPool } from "../../../host/threads/pool.ts";
import { loadExperiment } from "../../../runtime/experiment/prepare.ts";
import { runExperiment } from "../../../runtime/experiment/run-experiment.ts";
import { chirpflow, ROOT } from "../../support/cli.ts";
import { resultsOf } from "../../support/graph.ts";
import { followPage } from "../../support/pages.ts";
import { folderWith, link, loadIn, pluginText } from "./support.ts";

const failingAt100 = (act) => pluginText({ first: `if (context.frame === 100) ${act};` });

async function outcomeOf(experiment, options) {
  const outcome = {};
  await runExperiment(experiment, options)
    .forEach(({ results }) => void Object.assign(outcome, results))
    .catch((error) => Object.assign(outcome, { failure: namingPlugin(error, experiment.registry).message }));
  return outcome;
}

it("names plugin, line, block and frame, and keeps the same results, on this thread and on another", async () => {
  const folder = folderWith({ "p.ts": failingAt100('throw new Error("boom")'), "graph.yaml": link(["./p.ts"]) });
  const experiment = await loadIn(folder, { frames: 500 });
  const here = await outcomeOf(experiment);
  expect(here.failure).toMatch(/^block flip \(mine\) failed in frame 100: boom \(plugin .*p\.ts:4\)$/);
  expect(here).toMatchObject({ complete: false, points: [{ frames: 96, results: { errors: { bit_errors: 768 } } }] });
  // As a cluster, the pool gets every frame.
  const there = await outcomeOf(experiment, { cluster: threadPool(1, experiment.plugins) });
  expect([there.failure, there.points]).toEqual([here.failure, here.points]);
});

it.each([
  ["process.exit(0)", /in frame 100: it called process\.exit\(0\) \(plugin .*p\.ts:4\)$/],
  ["throw { code: 7 }", /in frame 100: \{ code: 7 \} \(plugin .*p\.ts\)$/],
  ["return Promise.resolve()", /in frame 100: work cannot be async \(plugin .*p\.ts\)$/],
])("keeps the results so far after %s", async (act, message) => {
  const folder = folderWith({ "p.ts": failingAt100(act), "graph.yaml": link(["./p.ts"]) });
  const { failure, points } = await outcomeOf(await loadIn(folder, { frames: 500 }));
  expect(failure).toMatch(message);
  expect(points[0].frames).toBe(96);
});

it("as a command, names the plugin of a NaN, writes the results, and ends despite its logs and timers", async () => {
  const plugin = `console.log("hello");
    setInterval(() => {}, 1000);
    export const block = { [Symbol.for("chirpflow.block")]: true, name: "mine", summary: "Spoils.", params: {},
      inputs: { in: "complex" }, outputs: { out: "complex" }, optional: [],
      create: (_, context) => ({ work: ({ in: x }, { out }) => void out.fill(context.frame === 20 ? NaN : x[0]) }) };`;
  const blocks = { zeros: { type: "null_source", count: 4 }, odd: { type: "mine" }, spectrum: { type: "psd" } };
  const folder = folderWith({ "p.mjs": plugin, "graph.yaml": { plugins: ["./p.mjs"], blocks } });
  const { status, stdout, stderr } = await chirpflow(folder, "run", "graph.yaml", "--json", "--workers", 2);
  expect(stderr).toMatch(/^hello\n.*block odd \(mine\) failed in frame 20: .* NaN .*\(plugin p\.mjs\)\n$/s);
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({ complete: false, points: [{ frames: 16 }] });
  expect(readFileSync(join(folder, "results/graph/results.json"), "utf8")).toBe(stdout);
});

it("does what the guide says", async () => {
  const { level, errors } = (await followPage("docs/plugins.md")).results("results/echo").points[0].results;
  expect(level.power).toBeCloseTo(1.25, 1);
  expect(errors).toMatchObject({ bits: 51200, bit_errors: 0 });
});

it("undoes the example's IQ imbalance with a detector that sees through the plugin", async () => {
  const file = join(ROOT, "examples/iq_imbalance/iq_imbalance.yaml");
  const set = { gain_db: 0, phase_deg: 20 };
  const { points } = await resultsOf(
    await loadExperiment(file, { host: nodeHost, registry: BUILT_IN, set, frames: 8 }),
  );
  const { image, plain, aware } = points[0].results;
  // With equal gains the ratio is cot²(φ/2).
  expect(image.irr_db).toBeCloseTo(-20 * Math.log10(Math.tan(Math.PI / 18)), 3);
  expect(aware.ber).toBeLessThan(plain.ber / 20);
});
