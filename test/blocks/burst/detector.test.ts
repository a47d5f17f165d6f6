import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { relativeError, runGraph } from "../../support/graph.ts";
import { apply, joined, vectors } from "./support.ts";

const [length, count] = [64, 100];
const shape = { length, power: 0.4 };
const zeros = (items) => new Float32Array(2 * items);
const complex = (items, at) => Float32Array.from(Array.from({ length: items }, (_, n) => at(n)).flat());
// A slow chirp under a window, so that a fractional delay loses nothing at its edges.
const frame = complex(count, (n) =>
  [Math.cos, Math.sin].map((f) => f(0.005 * n * n) * Math.sin((Math.PI * n) / count)),
);
const burst = joined(Float32Array.from(vectors.preamble), frame, vectors.postamble);
const burstItems = count + 2 * length;
const detect = (x, items = 500, params, options) =>
  apply("preamble_detector", { count, ...shape, ...params }, x, items, options);

/** gain·exp(j(2π·offset·n + phase))·burst(n - delay), by the whole sinc series. */
function received({ delay, offset = 0, phase = 0, gain = 1 }) {
  const sinc = (t) => (t === 0 ? 1 : Math.sin(Math.PI * t) / (Math.PI * t));
  return complex(Math.ceil(delay) + burstItems + 20, (n) => {
    const sum = [0, 0];
    for (let i = 0; i < burst.length; i++) sum[i & 1] += burst[i] * sinc(n - delay - (i >> 1));
    const [c, s] = [Math.cos, Math.sin].map((f) => gain * f(2 * Math.PI * offset * n + phase));
    return [sum[0] * c - sum[1] * s, sum[0] * s + sum[1] * c];
  });
}

it("add_preamble writes the documented burst, and moves tags into it", async () => {
  const note = { offset: count + 3, key: "note", value: 1 };
  const x = joined(frame, frame);
  const { y, tags } = await apply("add_preamble", { ...shape, gap: 9 }, x, count, { tags: { in: [note] } });
  expect(relativeError(y, joined(burst, zeros(9), burst, zeros(9)))).toBeLessThan(2e-6);
  expect(tags).toEqual([
    { offset: 0, length: burstItems, key: "burst", value: { index: 0 } },
    { offset: burstItems + 9, length: burstItems, key: "burst", value: { index: 1 } },
    { ...note, offset: burstItems + 9 + length + 3 },
  ]);
});

describe("preamble_detector", () => {
  it.each([
    { delay: 0, offset: 0, phase: 0, gain: 1 },
    { delay: 37.4, offset: 0.0099, phase: 3, gain: 1e-6 },
    { delay: 300.55, offset: -0.004, phase: -2, gain: 3e4 },
    { delay: 191.8, offset: 0.43, phase: 1, gain: 1 },
  ])("measures and undoes %j", async (truth) => {
    const { delay, offset, phase, gain } = truth;
    const { y, tags } = await detect(received(truth), 500, { max_offset: Math.abs(offset) }, { rate: 1000 });
    expect(tags).toMatchObject([{ offset: 0, length: count, key: "burst" }]);
    const found = tags[0].value;
    expect(Math.abs(found.position - delay)).toBeLessThan(0.02);
    expect(Math.abs(found.carrier_offset - offset)).toBeLessThan(2e-5);
    expect(found.carrier_offset_hz).toBeCloseTo(1000 * offset, 1);
    expect(found.gain_db).toBeCloseTo(20 * Math.log10(gain), 1);
    expect(Math.cos(found.phase - phase - 2 * Math.PI * offset * Math.round(delay))).toBeGreaterThan(0.9995);
    expect(relativeError(y, frame)).toBeLessThan(0.02);
  });

  it("finds every burst, with the same samples and tags however the stream is cut", async () => {
    const gaps = fc.array(fc.oneof(fc.constant(0), fc.nat(600)), { minLength: 1, maxLength: 4 });
    const property = fc.asyncProperty(gaps, fc.integer({ min: 1, max: 700 }), async (before, items) => {
      const clean = joined(...before.flatMap((gap) => [zeros(gap), burst]));
      const x = clean.map((value, i) => value + 0.05 * Math.sin(i * i));
      const starts = before.map((_, k) => k * burstItems + before.slice(0, k + 1).reduce((a, b) => a + b));
      const notes = starts.flatMap((start) =>
        [1, length + 7].map((at) => ({ offset: start + at, key: "n", value: at })),
      );
      const whole = await detect(x, x.length / 2, {}, { tags: { in: notes } });
      expect(await detect(x, items, {}, { tags: { in: notes } })).toEqual(whole);
      expect(whole.results.first_bursts.map(({ position }) => Math.abs(Math.round(position)))).toEqual(starts);
      expect(whole.tags.filter(({ key }) => key === "n").map(({ offset }) => offset)).toEqual(
        starts.map((_, k) => k * count + 7),
      );
      expect(whole.warnings).toEqual([]);
    });
    await fc.assert(property, { seed: 1, numRuns: 15 });
  });

  it.each([
    [length + count - 1, { bursts: 0, cut_off: 1 }, /ends inside a burst/],
    [length + count, { bursts: 1, cut_off: 0, no_postamble: 1 }, /no postamble/],
  ])("tells of a stream that ends %i samples into a burst", async (items, tally, warning) => {
    const { results, warnings } = await detect(burst.slice(0, 2 * items));
    expect(results).toMatchObject(tally);
    expect(warnings).toEqual([expect.stringMatching(warning)]);
  });

  it("finds a burst that starts inside one that broke off", async () => {
    const { y } = await detect(joined(burst.slice(0, 2 * (length + 30)), burst));
    expect(relativeError(y.slice(2 * count), frame)).toBeLessThan(1e-3);
  });

  it("finds nothing in silence, a carrier, DC or a click", async () => {
    const tone = complex(500, (n) => [Math.cos(n), Math.sin(n)]);
    const x = joined(zeros(500), tone, zeros(300), [1e6, 0], zeros(300), zeros(500).fill(1));
    const { y, warnings } = await detect(x);
    expect(y).toHaveLength(0);
    expect(warnings).toEqual([expect.stringContaining("no burst was found")]);
  });
});

describe("false alarms in white noise", () => {
  async function alarms(items, params) {
    const { points } = await runGraph({
      blocks: {
        noise: { type: "noise_source", count: 8192 },
        head: { type: "head", items },
        bursts: { type: "preamble_detector", count: 1, length, ...params },
      },
    });
    return points[0].results.bursts.bursts;
  }

  // The metric of noise is Beta(1, length - 1), so a trial passes t with the chance (1 - t)^(length - 1).
  const [items, chance] = [1e6, 2e-4];
  const threshold = 1 - chance ** (1 / (length - 1));

  it("come at the rate that theory gives", async () => {
    const found = await alarms(items, { bandwidth: 1, max_offset: 0, threshold });
    expect(Math.abs(found - items * chance)).toBeLessThan(3 * Math.sqrt(items * chance));
  });

  it("grow with the trial offsets, but no faster", async () => {
    const trials = 5;
    const ratio = (await alarms(items / 2, { max_offset: 1 / length, threshold })) / ((items / 2) * chance);
    expect(ratio).toBeGreaterThan(trials / 2);
    expect(ratio).toBeLessThan(trials);
  });

  it("do not come at the default threshold", async () => {
    expect(await alarms(items / 2, {})).toBe(0);
  });
});
