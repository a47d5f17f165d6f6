import { afterEach, describe, expect, test } from "vitest";
import { createArena } from "../../dsp/memory.ts";
import { createRandom } from "../../dsp/random.ts";
import { expectMean } from "./dense.ts";

const memory = createArena();
afterEach(() => memory.release());

const at = (key, frame) => createRandom(memory, key, { frame, tick: 0 });

function gaussians(random, length) {
  const y = memory.floats(length);
  random.addGaussian(y, memory.floats(length), 1);
  return y;
}

describe("addressing", () => {
  function draws(random) {
    const bits = memory.bytes(70);
    random.bits(bits);
    return [random.uniform(), random.gaussian(), ...bits, ...gaussians(random, 9)];
  }

  test("a frame's numbers do not depend on the frames before it, and can be drawn again", () => {
    const clock = { frame: 4, tick: 0 };
    const random = createRandom(memory, "1/noise", clock);
    draws(random);
    for (const tick of [1, 2]) {
      Object.assign(clock, { frame: 5, tick });
      expect(draws(random)).toEqual(draws(at("1/noise", 5)));
    }
    expect(draws(random)).not.toEqual(draws(at("1/noise", 5)));
  });

  test("every byte of the key and every bit of the frame's number counts", () => {
    const keys = ["", "a", "a\0", "b", "é", "12345678", "123456789", "12345678a", "a2345678"];
    const frames = [0, ...Array.from({ length: 53 }, (_, bit) => 2 ** bit)];
    const firsts = keys.flatMap((key) => frames.map((frame) => at(key, frame).uniform()));
    expect(new Set(firsts).size).toBe(keys.length * frames.length);
  });

  test.each([
    ["frames", "1/noise", 1],
    ["seeds", "2/noise", 0],
    ["blocks", "1/noisf", 0],
  ])("neighbouring %s are independent", (_, key, frame) => {
    const [a, b] = [gaussians(at("1/noise", 0), 100_000), gaussians(at(key, frame), 100_000)];
    expectMean(a, (value, i) => value * b[i], 0, 1);
    expectMean(a, (value, i) => (value * b[i]) ** 2, 1, 8);
  });

  test("the first numbers of successive frames are uniform and uncorrelated", () => {
    const clock = { frame: 0, tick: 0 };
    const random = createRandom(memory, "key", clock);
    const u = Array.from({ length: 100_000 }, (_, frame) => {
      clock.frame = clock.tick = frame;
      return random.uniform() - 0.5;
    });
    expect(u.every((value) => value >= -0.5 && value < 0.5)).toBe(true);
    expectMean(u, (value) => value, 0, 1 / 12);
    expectMean(u, (value) => value ** 2, 1 / 12, 1 / 180);
    expectMean(u, (value, i) => value * u.at(i - 1), 0, 1 / 144);
  });
});

test("bits are fair and uncorrelated", () => {
  const bits = memory.bytes(200_003).fill(9);
  at("bits", 0).bits(bits);
  expect(bits.every((bit) => bit <= 1)).toBe(true);
  expectMean(bits, (bit) => bit, 0.5, 0.25);
  for (const lag of [1, 2, 4, 15, 16, 17, 128]) expectMean(bits, (bit, i) => bit ^ bits.at(i - lag), 0.5, 0.25);
});

describe("Gaussian noise", () => {
  test.each([
    ["in bulk", (random) => gaussians(random, 1_000_000)],
    ["one at a time", (random) => Array.from({ length: 100_000 }, () => random.gaussian())],
  ])("has the right moments %s", (_, draw) => {
    const x = draw(at("moments", 0));
    expectMean(x, (value) => value, 0, 1);
    expectMean(x, (value) => value * value, 1, 2);
    expectMean(x, (value) => value * value * value, 0, 15);
    expectMean(x, (value) => value * value * value * value, 3, 96);
  });

  test("is white and circular, with independent parts", () => {
    const x = gaussians(at("parts", 0), 400_000);
    const [re, im] = [0, 1].map((part) => x.filter((_, i) => i % 2 === part));
    expectMean(re, (value, i) => value * im[i], 0, 1);
    expectMean(re, (value, i) => (value * im[i]) ** 2, 1, 8);
    for (const lag of [1, 2, 3, 4, 8]) expectMean(re, (value, i) => value * re.at(i - lag), 0, 1);
    const sectors = re.map((value, i) => Math.floor(8 + (8 * Math.atan2(im[i], value)) / Math.PI));
    for (let sector = 0; sector < 16; sector++) expectMean(sectors, (value) => value === sector, 1 / 16, 15 / 256);
  });

  test("has the tails of erfc out to 5 sigma", () => {
    // erfc(k/√2) for k = 1 … 5
    const tails = [0.3173105079, 0.0455002639, 2.699796063e-3, 6.334248367e-5, 5.733031438e-7];
    const [length, rounds] = [2 ** 16, 1500];
    const [random, y, zeros] = [at("tails", 0), memory.floats(length), memory.floats(length)];
    const counts = new Int32Array(9);
    for (let round = 0; round < rounds; round++) {
      random.addGaussian(y, zeros, 1);
      for (let i = 0; i < length; i++) counts[Math.abs(y[i]) | 0]++;
    }
    for (const [k, tail] of tails.entries()) {
      const expected = tail * length * rounds;
      const seen = counts.subarray(k + 1).reduce((sum, count) => sum + count);
      expect(Math.abs(seen - expected)).toBeLessThan(4 * Math.sqrt(expected * (1 - tail)));
    }
  });
});
