import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { BUILT_IN } from "../../../host/built-in.ts";
import { nodeHost } from "../../../host/node-host.ts";
import { readResults } from "../../../host/results/read.ts";
import { defineBlock } from "../../../runtime/block/define.ts";
import { loadExperiment } from "../../../runtime/experiment/prepare.ts";
import { choosePoint } from "../../../runtime/experiment/replay/choose.ts";
import { contradictions, firstErrorFrame } from "../../../runtime/experiment/replay/error-frames.ts";
import { replayFrame } from "../../../runtime/experiment/replay/frame.ts";
import { restoreGraph } from "../../../runtime/experiment/replay/restore.ts";
import { graphOf } from "../../../runtime/results/lookup.ts";
import { loadGraph, resultsOf, runGraph, scratch } from "../../support/graph.ts";
import { smallLink } from "../../support/links.ts";
import { fixture, save } from "./saved.ts";

/** Replays from the saved file alone. */
function replayer(results, at = [], registry = BUILT_IN) {
  const saved = readResults(save(results)).results;
  const { run, point, index } = choosePoint(saved, undefined, at);
  const graph = restoreGraph(graphOf(run, index), registry, "results.json");
  return { point, replay: (frame) => replayFrame(graph, registry, saved.seed, frame) };
}

const samplesOn = ({ wires }, name) => [...wires.find(({ wire }) => wire === name).samples];

describe("a replayed frame", () => {
  const faded = smallLink({ fading: true, sweep: { snr_db: [0, 14] } });
  const afbm = { host: nodeHost, registry: BUILT_IN, set: { snr_db: 14 }, frames: 24, seed: 3 };

  it.each([
    ["a faded link", () => runGraph(faded, { frames: 60, seed: 9 }), "snr_db=14"],
    ["AFBM", async () => resultsOf(await loadExperiment("afbm_link", afbm)), "snr_db=14"],
    ["the results of version 1", fixture, "snr_db=15"],
  ])("has the errors that it had in %s", async (_, run, at) => {
    const { point, replay } = replayer(await run(), [at]);
    const { error_frames, bit_errors, frame_errors } = point.results.errors;
    const errors = [];
    for (let frame = 0; frame < point.frames; frame++) {
      const { results } = await replay(frame);
      expect(contradictions(point, frame, results)).toEqual([]);
      errors.push(results.errors.bit_errors);
    }
    const bad = errors.flatMap((count, frame) => (count > 0 ? [frame] : []));
    expect(error_frames.at(-1)).toBeGreaterThanOrEqual(error_frames.length);
    expect(bad.slice(0, 8)).toEqual(error_frames);
    expect(bad).toHaveLength(frame_errors);
    expect(errors.reduce((a, b) => a + b)).toBe(bit_errors);
    expect(firstErrorFrame(point)).toBe(bad[0]);
  });

  it("is noticed when it contradicts the run, as far as the run tells", () => {
    const point = (frame_errors) => ({ frames: 10, results: { e: { error_frames: [2, 4], frame_errors } } });
    const noticed = (recorded, bit_errors) =>
      [...Array(12).keys()].filter((frame) => contradictions(recorded, frame, { e: { bit_errors } }).length > 0);
    expect(noticed(point(2), 0)).toEqual([2, 4]);
    expect(noticed(point(2), 1)).toEqual([0, 1, 3, 5, 6, 7, 8, 9]);
    expect(noticed(point(3), 1)).toEqual([0, 1, 3]);
  });

  it("reads a file at that frame, down to a short last one, and writes no sink", async () => {
    const [input, output] = ["in.rf32", "out.rf32"].map((name) => join(scratch(), name));
    writeFileSync(input, Float32Array.from(Array(10).keys()));
    const source = { type: "file_source", path: input, format: "rf32", count: 4 };
    const { replay } = replayer(await runGraph({ blocks: { source, sink: { type: "file_sink", path: output } } }));
    writeFileSync(output, "kept");
    expect(samplesOn(await replay(1), "source")).toEqual([4, 5, 6, 7]);
    expect(samplesOn(await replay(2), "source")).toEqual([8, 9]);
    await expect(replay(3)).rejects.toThrow(/ends before frame 3\n.*from 0 to 2/);
    expect(readFileSync(output, "utf8")).toBe("kept");
    expect(() => readFileSync(`${output}.partial`)).toThrow("ENOENT");
  });

  it("follows the earlier frames if a block keeps state", async () => {
    const sum = defineBlock({
      name: "running_sum",
      summary: "Sums its input.",
      inputs: { in: "real" },
      outputs: { out: "real" },
      stateful: true,
      create() {
        let total = 0;
        return { work: ({ in: x }, { out }) => out.set(x.map((value) => (total += value))) };
      },
    });
    const path = join(scratch(), "in.rf32");
    writeFileSync(path, Float32Array.from(Array(10).keys()));
    const blocks = { source: { type: "file_source", path, format: "rf32", count: 2 }, sum: { type: "running_sum" } };
    const experiment = await loadGraph({ blocks }, { blocks: [sum] });
    const { replay } = replayer(await resultsOf(experiment), [], experiment.registry);
    expect(samplesOn(await replay(3), "sum")).toEqual([(6 * 7) / 2, (7 * 8) / 2]);
  });
});

describe("a recorded graph", () => {
  const restored = (edit) => {
    const { graph } = fixture().runs[0];
    edit(Object.fromEntries(graph.blocks.map((block) => [block.name, block])));
    return restoreGraph(graph, BUILT_IN, "old.json");
  };

  it("gets the defaults of parameters that it predates", () => {
    expect(restored(({ map }) => delete map.params.order).blocks[1].params.order).toBe(4);
  });

  it.each([
    [({ map }) => (map.params.order = 5), "its parameter order is not valid"],
    [({ map }) => (map.params.order = 16), "its output out has 32 items per frame, not 64"],
    [({ map }) => (map.params.order = 64), "its input in cannot take 128 items"],
    [({ bits }) => (bits.outputs.out.type = "soft_bits"), "cannot carry items of type soft_bits"],
    [({ errors }) => delete errors.inputs.sent, "it has the ports [received], not [received, sent]"],
  ])("is refused if its blocks cannot run it (%#)", (edit, cause) => expect(() => restored(edit)).toThrow(cause));
});

describe("choosing a point", () => {
  const points = [0, 0.1 + 0.2, 10].flatMap((x) =>
    ["a b", "7"].map((filter) => ({ run: "one", variables: { x, filter } })),
  );
  const results = {
    runs: ["one", "two"].map((name) => ({ name, variables: { order: 4 } })),
    points: [...points, { run: "two", variables: { x: 10 } }],
  };

  it.each([
    [undefined, ["x=1e1", "filter=7"], "one", 5],
    [undefined, ["x = 0.3", "filter=a b", "order=4.0"], "one", 2],
    ["two", [], "two", 0],
  ])("finds %s %j", (name, at, run, index) => {
    expect(choosePoint(results, name, at)).toMatchObject({ run: { name: run }, index });
  });

  it.each([
    [
      undefined,
      ["x=10"],
      "--run one --at x=10 --at 'filter=a b'; --run one --at x=10 --at filter=7; --run two --at x=10",
    ],
    [undefined, ["x="], "its values are: 0, 0.3, 10"],
    [undefined, ["filtre=7"], 'did you mean "filter"?'],
    [undefined, ["10"], "NAME=VALUE"],
    ["three", [], "the runs are: one, two"],
  ])("explains %s %j", (name, at, message) => expect(() => choosePoint(results, name, at)).toThrow(message));

  it("asks for a frame when none had errors", () => {
    expect(() => firstErrorFrame({ frames: 5, results: { errors: { error_frames: [] } } })).toThrow("--frame");
  });
});
