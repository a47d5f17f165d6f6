import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { BUILT_IN } from "../../../host/built-in.ts";
import { experimentToResume } from "../../../host/checkpoint/resume.ts";
import { openCheckpoints } from "../../../host/checkpoint/store.ts";
import { nodeHost } from "../../../host/node-host.ts";
import { defineBlock } from "../../../runtime/block/define.ts";
import { loadExperiment } from "../../../runtime/experiment/prepare.ts";
import { restoreGraph } from "../../../runtime/experiment/replay/restore.ts";
import { resultsOf, scratch, writeGraph } from "../../support/graph.ts";

/** A release whose block `tally` adds up `step`, `extra` and each part's `size` in every frame. */
function releaseWith(params, part = {}) {
  const parts = { type: "array", items: { type: "object", properties: part }, optional: true };
  const tally = defineBlock({
    name: "tally",
    summary: "Adds its parameters up.",
    params: { ...params, parts },
    inputs: { in: "any" },
    create({ step, extra = 0, parts = [] }) {
      const steps = [];
      const each = parts.reduce((sum, { size = 0 }) => sum + size, step + extra);
      return { work: () => void steps.push(each), collect: () => steps.splice(0).reduce((a, b) => a + b, 0) };
    },
    measure: { merge: (a, b) => a + b, result: (sum) => ({ sum }) },
  });
  return new Map([...BUILT_IN, ["tally", tally]]);
}

const number = (value, formerDefault) => ({ type: "number", default: value, formerDefault });
const OLD = releaseWith({ step: number(1) });
const NEW = releaseWith({ step: number(10, 1), extra: number(100, null) }, { size: number(1000, 0) });

async function run(folder, registry, frames, { params = {}, resume = true } = {}) {
  const inner = { inputs: { in: "tally" }, blocks: { tally: { type: "tally", parts: [{}], ...params } } };
  writeGraph({ ...inner, connections: [] }, folder, "inner.yaml");
  const file = writeGraph({ blocks: { source: { type: "null_source" }, inner: { type: "./inner.yaml" } } }, folder);
  const load = (registry) => loadExperiment(file, { host: nodeHost, registry, frames });
  const { experiment, notes } = resume
    ? await experimentToResume(folder, registry, load)
    : { experiment: await load(registry) };
  const { points, runs } = await resultsOf(
    experiment,
    openCheckpoints(folder, experiment, resume, () => {}),
  );
  return { sum: points[0].results["inner/tally"].sum, graph: runs[0].graph, notes };
}

describe.each([true, false])("a checkpoint that records its defaults: %s", (records) => {
  async function begun(options) {
    const folder = scratch();
    await run(folder, OLD, 32, options);
    const path = join(folder, "checkpoint-1.json");
    if (!records) writeFileSync(path, JSON.stringify({ ...JSON.parse(readFileSync(path)), defaults: undefined }));
    return folder;
  }

  it("goes on with them, says so, records them, and goes on again", async () => {
    const folder = await begun();
    const { sum, graph, notes } = await run(folder, NEW, 48);
    expect(sum).toBe(48);
    expect(graph.blocks[1].params).toEqual({ step: 1, parts: [{ size: 0 }] });
    expect(notes).toContain("step of tally keeps the earlier run's default, 1; a new run would have 10.");
    expect(notes).toHaveLength(3);
    expect((await run(folder, NEW, 64)).sum).toBe(64);
  });

  it("is found behind a shorter run with the present defaults", async () => {
    const folder = await begun();
    expect((await run(folder, NEW, 16, { resume: false })).sum).toBe(16 * 1110);
    expect((await run(folder, NEW, 48)).sum).toBe(48);
  });

  it.each([
    [{}, { step: 10 }, "step of inner/tally was 1 and is now 10"],
    [{}, { extra: 100 }, "extra of inner/tally was unset and is now 100"],
    [{ step: 2 }, {}, "step of inner/tally was 2"],
  ])("refuses a change from %j to %j", async (before, after, reason) => {
    await expect(run(await begun({ params: before }), NEW, 48, { params: after })).rejects.toThrow(reason);
  });
});

it("refuses when the user has removed a value that is also the former default", async () => {
  const folder = scratch();
  await run(folder, NEW, 32, { params: { step: 1 } });
  await expect(run(folder, NEW, 48)).rejects.toThrow("step of inner/tally was 1 and is now 10");
});

it("has nothing to say of a checkpoint with the present defaults", async () => {
  const folder = scratch();
  await run(folder, NEW, 32);
  expect(await run(folder, NEW, 48)).toMatchObject({ sum: 48 * 1110, notes: [] });
});

it("replays with the recorded values, and with the former default of a parameter that was added", async () => {
  const { graph } = await run(scratch(), OLD, 16);
  expect(restoreGraph(graph, NEW, "results.json").blocks[1].params).toEqual({ step: 1, parts: [{ size: 0 }] });
});

it("every block with a former default has a present one, which results record", () => {
  const params = [...BUILT_IN.values()].flatMap(({ params }) => Object.entries(params));
  expect(params.filter(([, schema]) => "formerDefault" in schema && schema.default === undefined)).toEqual([]);
});
