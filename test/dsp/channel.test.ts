import fc from "fast-check";
import { afterEach, expect, test } from "vitest";
import { createDelayLine } from "../../dsp/channel/delay-line.ts";
import { fillDoppler, randomPaths } from "../../dsp/channel/paths.ts";
import { createArena } from "../../dsp/memory.ts";
import { createRandom } from "../../dsp/random.ts";
import { expectMean, expectNear, innerProduct, noise, placed } from "./dense.ts";

const memory = createArena();
afterEach(() => memory.release());

test("a delay line follows its equation and has an exact adjoint, however often it is retuned", () => {
  const holds = (spare, maxDelay, taps, circular, seed) => {
    const items = circular ? maxDelay + spare : spare;
    const outItems = circular ? items : items + maxDelay;
    const line = createDelayLine(memory, { items, taps, maxDelay, circular });
    for (const round of [1, 2, 3]) {
      const x = placed(memory, noise(2 * items, seed + round));
      const y = placed(memory, noise(2 * outItems, seed + 10 * round));
      const expected = new Float64Array(y.length);
      for (let p = 0; p < taps; p++) {
        const delay = (seed + 7 * p * round) % (maxDelay + 1);
        const w = line.tap(p, delay);
        w.set(noise(w.length, seed + 100 * round + 999 * p));
        for (let m = 0; m < items; m++) {
          const n = (m + delay) % outItems;
          expected[2 * n] += w[2 * n] * x[2 * m] - w[2 * n + 1] * x[2 * m + 1];
          expected[2 * n + 1] += w[2 * n] * x[2 * m + 1] + w[2 * n + 1] * x[2 * m];
        }
      }
      const [forward, back] = [memory.floats(y.length), memory.floats(x.length)];
      line.forward(x, forward);
      line.adjoint(y, back);
      expectNear(forward, expected, 1e-6, y.length);
      expectNear([innerProduct(x, back)], [innerProduct(expected, y)], 1e-6, y.length);
    }
  };
  const upTo = (max) => fc.integer({ min: 1, max });
  fc.assert(fc.property(upTo(70), fc.nat(20), upTo(5), fc.boolean(), fc.nat(), holds), { seed: 3, numRuns: 150 });
});

test("a Doppler phasor does not drift over a long frame", () => {
  const items = 1_000_003;
  const weights = memory.floats(2 * items);
  fillDoppler(weights, { re: 0, im: 2, delay: 0, doppler: 1.37 }, 256);
  for (const n of [0, 1, 31, 32, 33, 500_000, items - 1]) {
    const angle = (2 * Math.PI * 1.37 * n) / 256;
    expectNear(weights.slice(2 * n, 2 * n + 2), [-2 * Math.sin(angle), 2 * Math.cos(angle)]);
  }
});

test("random paths have distinct uniform delays, Rayleigh gains and the Jakes spectrum", () => {
  const clock = { frame: 0, tick: 0 };
  const draw = randomPaths(createRandom(memory, "paths", clock), 3, 4, 2);
  const drawAt = (frame) => {
    Object.assign(clock, { frame, tick: clock.tick + 1 });
    return draw().map((path) => ({ ...path }));
  };
  const frames = Array.from({ length: 20_000 }, (_, frame) => drawAt(frame));
  expect(drawAt(77)).toEqual(frames[77]);
  expect(frames.every((paths) => new Set(paths.map(({ delay }) => delay)).size === 3)).toBe(true);
  for (const p of [0, 1, 2]) {
    for (const delay of [0, 1, 2, 3, 4]) expectMean(frames, (paths) => paths[p].delay === delay, 0.2, 0.16);
  }
  const paths = frames.flat();
  expectMean(paths, ({ re, im }) => re + im, 0, 1 / 3);
  expectMean(paths, ({ re, im }) => re * im, 0, 1 / 36);
  expectMean(paths, ({ re, im }) => re * re + im * im, 1 / 3, 1 / 9);
  expectMean(paths, ({ re, im }) => re * re + im * im > 1 / 3, 1 / Math.E, (Math.E - 1) / Math.E ** 2);
  expectMean(paths, ({ doppler }) => doppler, 0, 2);
  expectMean(paths, ({ doppler }) => doppler ** 2, 2, 2);
  expectMean(paths, ({ doppler }) => doppler > 1, 1 / 3, 2 / 9);
});
