import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Ajv } from "ajv";
import { describe, expect, it } from "vitest";
import { BUILT_IN } from "../../../host/built-in.ts";
import { nodeHost } from "../../../host/node-host.ts";
import { readResults } from "../../../host/results/read.ts";
import { InputError } from "../../../runtime/block/problems.ts";
import { loadExperiment } from "../../../runtime/experiment/prepare.ts";
import { RESULTS_SCHEMA } from "../../../runtime/results/schema.ts";
import { ROOT } from "../../support/cli.ts";
import { loadGraph, resultsOf, scratch, writeGraph } from "../../support/graph.ts";
import { smallLink } from "../../support/links.ts";
import { fixture, save, VERSION_1 } from "./saved.ts";

const schemaText = readFileSync(join(ROOT, "schemas/results.schema.json"), "utf8");
const text = readFileSync(VERSION_1, "utf8");

describe("the schema", () => {
  const compile = (schema) => new Ajv({ allowUnionTypes: true }).compile(schema);
  const closed = (_key, value) => (value?.properties ? { ...value, additionalProperties: false } : value);
  const namesEveryField = compile(JSON.parse(schemaText, closed));
  const link = smallLink({ fading: true, sweep: { snr_db: [0, 5] }, stop: { frames: 20 } });
  const study = `version: 1
description: Two waveforms
runs:
  a: { flowgraph: ofdm_link, sweep: { snr_db: [0, 5] }, stop: { frame_errors: 1, max_frames: 2 } }
  b: { flowgraph: afdm_link, set: { snr_db: 3 }, stop: { frames: 1 } }
figures: [{ name: ber, kind: ber, title: BER, series: [{ run: a, block: errors, label: A }], y: { log: true, min: 0.001 } }]
tables: [{ name: t, columns: [BER], rows: [["\${b.errors.ber}"]] }]`;

  it("is what `npm run generate` writes", () => {
    expect(schemaText).toBe(`${JSON.stringify(RESULTS_SCHEMA, null, 2)}\n`);
  });

  it.each([
    ["a flowgraph", async () => resultsOf(await loadGraph(link)), { complete: true }],
    ["a profile", async () => resultsOf(await loadGraph(link), { profile: true }), { timing: { profile: {} } }],
    [
      "an interrupted run",
      async () => resultsOf(await loadGraph(link), { signal: AbortSignal.abort() }),
      { complete: false },
    ],
    [
      "a study",
      async () => resultsOf(await loadExperiment(writeGraph(study), { host: nodeHost, registry: BUILT_IN })),
      { tables: [{ name: "t" }] },
    ],
  ])("describes every field of %s", async (_, run, mark) => {
    const folder = save(await run());
    const written = JSON.parse(readFileSync(join(folder, "results.json"), "utf8"));
    expect(written).toMatchObject(mark);
    namesEveryField(written);
    expect(namesEveryField.errors).toBeNull();
    expect(readResults(folder).results).toEqual(written);
  });

  it("leaves room for a later release's additions", () => {
    const later = fixture((results) => {
      results.sources = 3;
      results.figures = [{ name: "eye", kind: "eye_diagram", series: [], traces: 9 }];
      results.timing.kernels = "gpu";
      Object.assign(results.points[0], { stopped_by: "wall_time", note: "new" });
      results.runs[0].stop.seconds = 60;
      results.runs[0].graph.blocks[0].outputs.out.type = "soft_bits";
    });
    expect(compile(JSON.parse(schemaText))(later)).toBe(true);
    expect(readResults(save(later)).results).not.toHaveProperty("sources");
  });
});

describe("reading results", () => {
  it.each([
    ["as it was written", text],
    ["with a byte-order mark and CRLF", `\uFEFF${text.replaceAll("\n", "\r\n")}`],
    ["redirected by PowerShell", Buffer.from(`\uFEFF${text}`, "utf16le")],
    ["in Windows-1252", Buffer.from(text, "latin1")],
  ])("opens version 1 %s", (_, content) => {
    const { results } = readResults(save(content));
    expect(results.title).toBe("Fading at 20 °C");
    expect(results).toEqual(
      fixture(({ runs }) => (runs[0].displays = expect.objectContaining({ ber: expect.anything() }))),
    );
  });

  const edited = (edit) => JSON.stringify(fixture(edit));
  it.each([
    ["", "is empty"],
    [text.slice(0, 700), "is truncated"],
    [text.slice(0, text.indexOf("Fading") + 3), "is truncated"],
    [text.trimEnd().slice(0, -1), "is truncated"],
    [text.replace('"version": 1,', '"version": 1'), "is not valid JSON on line 3"],
    ["snr_db,ber\n1,2\n", "is not JSON"],
    [Uint8Array.of(137, 80, 78, 71, 13, 10, 26, 10), "binary data"],
    ['{ "name": "x", "version": 3 }', "holds no chirpflow results"],
    ["null", "holds no chirpflow results"],
    ['{ "version": 2, "package_version": "3.0.0" }', /version 2.*up to version 1\n.*update chirpflow to 3\.0\.0/],
    [edited((r) => (r.version = "1")), 'version must be 1, but is "1"'],
    [edited((r) => delete r.seed), 'it lacks the field "seed"'],
    [edited((r) => (r.points[1].frames = "20")), 'points[1].frames must be of type integer, but is "20"'],
    [edited((r) => delete r.runs[0].changes[0][0].params), 'runs[0].changes[0][0] lacks the field "params"'],
    [edited((r) => r.points.shift()), 'graphs for 2 points, but "points" has 1'],
    [edited((r) => (r.points[0].run = "other")), "points[0].run names none of the runs"],
    [edited((r) => r.runs[0].graph.blocks.shift()), "block map is fed by bits.out"],
  ])("names the file and the cause (%#)", (content, cause) => {
    const folder = save(content);
    expect(() => readResults(folder)).toThrow(InputError);
    expect(() => readResults(folder)).toThrow(join(folder, "results.json"));
    expect(() => readResults(folder)).toThrow(cause);
  });

  it("says that a folder has none", () => {
    expect(() => readResults(scratch())).toThrow(/results\.json: there is no such file/);
  });
});
