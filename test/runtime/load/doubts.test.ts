// A unit that is written, but would not have the effect that it seems to have.
import { expect, test } from "vitest";
import { BUILT_IN } from "../../../host/built-in.ts";
import { loadExperiment } from "../../../runtime/experiment/prepare.ts";
import { choosePoint } from "../../../runtime/experiment/replay/choose.ts";
import { memoryHost } from "./fixture.ts";

function loaded(block, rest = {}, source = {}) {
  const blocks = { a: { type: "null_source", count: 64, ...source }, b: block, c: { type: "null_sink" } };
  const text = JSON.stringify({ version: 1, blocks, connections: ["a -> b -> c"], ...rest });
  return loadExperiment("main.yaml", { host: memoryHost({ "main.yaml": text }), registry: BUILT_IN });
}
const warningsOf = async (...args) => (await loaded(...args)).warnings.map(({ message }) => message);

test.each([
  ["frequency_shift", "frequency", {}],
  ["fir", "cutoff", { design: "low_pass" }],
  ["resample", "transition", { design: "low_pass", cutoff: 0.3, interpolation: 2 }],
])("%s warns of a %s in Hz only where no rate is known", async (type, param, others) => {
  const block = { type, ...others, [param]: "$f" };
  const given = (f) => ({ variables: { f } });
  expect(await warningsOf(block, given("200 mHz"))).toEqual([
    expect.stringContaining("taken as 0.2 cycles per sample"),
  ]);
  expect(await warningsOf(block, given(0.2))).toEqual([]);
  expect(await warningsOf({ ...block, sample_rate: 2 }, given("0.2 Hz"))).toEqual([]);
  expect(await warningsOf(block, given("0.2 Hz"), { type: "noise_source", sample_rate: 2 })).toEqual([]);
});

test.each([
  ["$x * 1e3", "15 kHz", 1],
  ["256 * $x * 1000", "15 kHz", 1],
  ["256 * $x * 10^6", "15 MHz", 1],
  ["1 / ($x / 1000)", "2 ms", 1],
  ["$x * 256", "15 kHz", 0],
  ["$x * 1024", "15 kHz", 0],
  ["$x / 1000", "15 kHz", 0],
  ["$x * $n", "15 kHz", 0],
  ["$x * 1e3", "15000 Hz", 0],
  ["$x * 1e3", 15, 0],
  ["$x < 1000 ? $x * 1e3 : $x", "15 kHz", 0],
])("%s of %s gives %i warnings of a conversion by hand", async (sample_rate, x, count) => {
  const block = { type: "frequency_shift", frequency: 0, sample_rate };
  const doubt = expect.stringContaining("may convert it twice");
  expect(await warningsOf(block, { variables: { x, n: 1000 } })).toEqual(Array(count).fill(doubt));
});

test.each([["15 kHz:15 kHz:30 kHz"], [{ from: "15 kHz", step: "15 kHz", to: "30 kHz" }], [["15 kHz", "30 kHz"]]])(
  "a sweep over %j keeps its prefix for that warning",
  async (x) => {
    const block = { type: "frequency_shift", frequency: 0, sample_rate: "$x * 1e3" };
    expect(await warningsOf(block, { variables: { x: 1 }, sweep: { x } })).toEqual([
      expect.stringContaining("x is 15 kHz"),
    ]);
  },
);

test.each([
  [{ type: "tdl_channel", carrier: "$x" }, ["2 GHz", "4 GHz"], ["4GHz", "4000 MHz", "4e9", "2 * 2 GHz"]],
  [{ type: "tdl_channel", speed: "$x" }, [30, 108], ["30 m/s", "108 km/h"]],
  [{ type: "dd_channel", paths: [{ delay_seconds: 0, speed: "$x" }] }, [30, 108], ["30 m/s"]],
  [{ type: "frequency_shift", frequency: 0, phase: "$x" }, ["45 deg", "90 deg"], ["90 deg", "pi / 2"]],
  [{ type: "constellation", order: "$x" }, [4, 16], ["16QAM", "16-qam", "16"]],
  [{ type: "multiply_const", value: "$x" }, ["1+1j", "1+2j"], ["1+2i", "1 + 2j"]],
])("--at finds the second point of %j over %j", async (block, x, spellings) => {
  const measures = block.type === "constellation" && { connections: ["a -> b", "a -> c"] };
  const [spec] = (await loaded(block, { variables: { x: x[0] }, sweep: { x }, ...measures })).runs;
  const [graph, ...changes] = spec.points.map((point) => point.graph);
  const run = { ...spec, graph, changes };
  const results = { runs: [run], points: spec.points.map(({ variables }) => ({ run: run.name, variables })) };
  for (const each of spellings) expect(choosePoint(results, undefined, [`x=${each}`], BUILT_IN).index).toBe(1);
});
