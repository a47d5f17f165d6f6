import { expect, test } from "vitest";
import { noise } from "../../dsp/dense.ts";
import { loadGraph, relativeError } from "../../support/graph.ts";
import { block, denseEcho, RADIO, radar, radarGraph, SEARCH } from "./support.ts";

test("the echo is the sum over the round trip's delays and shifts, also for a signal that fills the band", async () => {
  const x = Float32Array.from(noise(2 * 61, 1));
  const targets = [
    { range: 43.75, velocity: 31, gain_db: -20, phase: Math.PI / 2 },
    { range: 20, velocity: -12, phase: 0 },
    { range: 0, phase: Math.PI },
  ];
  const listed = [
    [43.75, 31, 0, 0.1],
    [20, -12, 1, 0],
    [0, 0, -1, 0],
  ];
  const { outputs } = await block("target_scene", { params: { targets, ...RADIO }, inputs: { in: x } });
  expect(relativeError(outputs.out, denseEcho(x, listed, 61 + 5 + 8))).toBeLessThan(1e-6);
  expect(relativeError(outputs.truth, listed.flat())).toBeLessThan(1e-7);
});

test("jitter moves the targets together, and truth follows it", async () => {
  const x = Float32Array.from(noise(2 * 16 * 40, 2));
  const params = { targets: [{ range: 30 }, { range: 50 }], range_jitter: 10, velocity_jitter: 5, ...RADIO };
  const { out, truth } = (await block("target_scene", { params, inputs: { in: x }, frames: 40 })).outputs;
  const items = out.length / 80;
  const ranges = Array.from({ length: 40 }, (_, f) => {
    const [a, b] = [0, 4].map((at) => [...truth.subarray(8 * f + at, 8 * f + at + 4)]);
    const wanted = denseEcho(x.subarray(32 * f, 32 * f + 32), [a, b], items);
    expect(relativeError(out.subarray(2 * items * f, 2 * items * (f + 1)), wanted)).toBeLessThan(1e-5);
    expect(b[0] - a[0]).toBeCloseTo(20, 4);
    return a[0];
  });
  expect([Math.floor(Math.min(...ranges) / 5), Math.ceil(Math.max(...ranges) / 5)]).toEqual([4, 8]);
});

test("each cell of the map is the match with an echo from its range and velocity", async () => {
  const x = noise(2 * 40, 3);
  // Sums of neighbours have nothing at Nyquist, where the periodic and the true interpolation differ.
  const sent = Float32Array.from({ length: 82 }, (_, i) => (x[i] ?? 0) + (x[i - 2] ?? 0));
  const y = Float32Array.from(denseEcho(sent, [[33, 140, 0.3, 0.4]], 60));
  const params = { ...RADIO, max_range: 60, max_velocity: 200, oversampling: 3 };
  const { map } = (await block("range_velocity_map", { params, inputs: { in: y, sent } })).results;
  const energy = sent.reduce((sum, value) => sum + value * value, 0);
  for (const [row, velocity] of map.y.values.entries()) {
    for (const [column, range] of map.x.values.entries()) {
      const [re, im] = [0, 1].map((part) =>
        denseEcho(sent, [[range, velocity, 1 - part, part]], 60).reduce((sum, value, i) => sum + value * y[i], 0),
      );
      expect(Math.abs(10 ** (map.db[row][column] / 20) - Math.hypot(re, im) / energy)).toBeLessThan(1e-3);
    }
  }
  expect(map.x.values.at(-1)).toBeGreaterThanOrEqual(60);
  expect(map.y.values[0]).toBeLessThanOrEqual(-200);
});

const cfar = (params) => ({ blocks: { it: { type: "cfar", ...SEARCH, ...params } } });

test.each([
  [{ ...cfar(), scene: { targets: [{ range: 1e9 }] } }, /scene: a range of 1000000000 m/],
  [{ ...cfar(), scene: { targets: [{ range: 1, velocity: 1e5 }] } }, /scene: a velocity of 100000 m\/s/],
  [{ ...cfar(), scene: { targets: [{ range: 5 }], range_jitter: 6 } }, /scene: range_jitter 6 can move/],
  [cfar({ max_range: 5000 }), /it: an echo from 5000 m arrives after/],
  [cfar({ max_range: 2000, max_velocity: 2000, oversampling: 8 }), /it: a map of \d+ ranges/],
  [cfar({ training: [0, 0] }), /it: guard \[2, 1\] and training \[0, 0\] give 0/],
  [{ blocks: { it: { type: "target_estimator", ...SEARCH, targets: 20 } } }, /it: targets 20 is more/],
])("a wrong setting is refused at its place (%#)", async (settings, message) => {
  await expect(loadGraph(radarGraph(settings))).rejects.toThrow(
    new RegExp(`graph.yaml:\\d+:\\d+: error: ${message.source}`),
  );
});

test("a receiver on another carrier than the scene gets a warning", async () => {
  const { warnings } = await loadGraph(radarGraph(cfar({ carrier: 4e9 })));
  expect(warnings.map(({ message }) => message)).toEqual([expect.stringMatching(/carrier is 4000000000 Hz.*"scene"/)]);
});

test("the map marks the first frame's targets", async () => {
  const blocks = { it: { type: "range_velocity_map", ...SEARCH } };
  const { it } = await radar({ scene: { targets: [{ range: 70, velocity: -9 }] }, blocks, frames: 40 });
  expect(it.map.marks).toEqual([{ x: 70, y: -9, name: "target" }]);
  expect(Math.max(...it.map.db.flat())).toBeCloseTo(0, 0);
});
