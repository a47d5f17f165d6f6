import { expect, test } from "vitest";
import { blockOf, chain, errorsOf, load } from "./fixture.ts";

/** The sweep is on line 8. */
const swept = (sweep, middle = "gain, factor: $x") => chain(middle, `variables: { x: 1, y: 2, z: 3 }\n${sweep}`);
const runOf = async (text, options) => (await load(text, options)).runs[0];

test.each([
  ["{ from: -0.3, to: 0.3, step: 0.1 }", [-0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3]],
  ["{ from: 0, to: 5, step: $y }", [0, 2, 4]],
  ["{ from: 2 * $y, to: 2, step: -1 }", [4, 3, 2]],
  ["{ from: 1e-9, to: 3e-9, step: 1e-9 }", [1e-9, 2e-9, 3e-9]],
  ["{ from: 1, to: 3 }", [1, 2, 3]],
  ['[1/2, $z, "15"]', [0.5, 3, 15]],
])("%s", async (values, wanted) => {
  const run = await runOf(swept(`sweep: { x: ${values} }`));
  expect(run.sweep).toEqual({ x: wanted });
  expect(run.points.map(({ graph }) => graph.blocks[1].params.factor)).toEqual(wanted);
});

test("several names give every combination, and the axis is the last that varies", async () => {
  const run = await runOf(swept("sweep: { x: [1, 2], y: [3, 4], z: [5] }"));
  expect(run.points.map(({ variables }) => Object.values(variables).join(""))).toEqual(["135", "145", "235", "245"]);
  expect(run).toMatchObject({ name: "main", axis: "y", variables: { x: 1, y: 3, z: 5 } });
});

test("a setting pins a swept variable", async () => {
  const run = await runOf(swept("sweep: { x: [1, 2], y: [3, 4] }"), { set: { y: 9 } });
  expect(run.points.map(({ variables }) => variables)).toEqual([
    { x: 1, y: 9 },
    { x: 2, y: 9 },
  ]);
  expect(run.axis).toBe("x");
});

test("a block's type can be swept", async () => {
  const experiment = await load(swept("sweep: { x: [probe, wave] }", "$x"));
  expect([blockOf(experiment, "b", 0).type, blockOf(experiment, "b/cut", 1).type]).toEqual(["probe", "rows"]);
});

test("a problem is given once, and names the point if only some have it", async () => {
  expect(await errorsOf(swept("sweep: { x: { from: 1, to: -2, step: -1 } }", "rows, size: $x"))).toMatchObject([
    { message: expect.stringMatching(/not 0 \(at x = 0 and 2 more points\)$/) },
  ]);
  expect(await errorsOf(swept("sweep: { x: [1, 2] }", "gian"))).toMatchObject([
    { message: 'unknown block type "gian"' },
  ]);
  const { warnings } = await load(swept("sweep: { x: [1, 2], y: [1, 2] }", "rows, size: $x"));
  expect(warnings.map(({ message }) => message)).toEqual(["b: rows of 2 are short (at x = 2, y = 1 and 1 more point)"]);
});

test.each([
  ["sweep: { x: { from: 0, to: 5, step: -1 } }", "never gets from 0 to 5"],
  ["sweep: { x: { from: 0, to: 5, step: 0 } }", "never gets from 0 to 5"],
  ["sweep: { x: [] }", "has no values"],
  ["sweep: { x: [1, 1] }", "has 1 twice"],
  ["sweep: { x: [[1, 2]] }", "must be one number"],
  ["sweep: { x: [1, 2], y: [$x] }", "x is swept"],
  ["stop: { frames: 10, max_frames: 20 }", "cannot also have max_frames"],
  ["stop: { min_frames: 30, max_frames: 20 }", "min_frames (30) is more than max_frames (20)"],
  ["stop: { frame_errors: 10 }", "no block counts errors"],
])("%s is refused", async (line, message) => {
  expect(await errorsOf(swept(line))).toMatchObject([
    { at: expect.stringMatching(/^main.yaml:8:/), message: expect.stringContaining(message) },
  ]);
});

test("the default of a variable whose sweep is wrong adds no error", async () => {
  expect(await errorsOf(chain("gain, factor: $x", "variables: { x: null }\nsweep: { x: [] }"))).toHaveLength(1);
});

test("stop and seed come from the options, or else the file", async () => {
  const text = swept("stop: { frames: 1e3 * $y }\nseed: 7");
  expect(await load(text)).toMatchObject({ seed: 7, study: false, runs: [{ stop: { frames: 2000 } }] });
  expect(await load(text, { seed: 0, frames: 5 })).toMatchObject({ seed: 0, runs: [{ stop: { frames: 5 } }] });
  const plain = await load(swept(""));
  expect([plain.seed, plain.title, plain.runs[0].stop]).toEqual([1, "main", {}]);
});
