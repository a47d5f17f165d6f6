import { afterEach, describe, expect, test } from "vitest";
import { createArena } from "../../dsp/memory.ts";
import { addScaled, allFinite, copy, countDifferences, dot, peakToAverage, scaleComplex } from "../../dsp/vector.ts";
import { expectNear, innerProduct, noise, placed } from "./dense.ts";

const memory = createArena();
afterEach(() => memory.release());

describe.each([1, 2, 3, 4, 7, 8, 9, 33, 257, 1001])("on %i samples", (items) => {
  const length = 2 * items;
  /** What follows the array would spoil any result that took it in. */
  const input = (seed) => placed(memory, [...noise(length, seed), ...Array(32).fill(Number.NaN)]).subarray(0, length);

  function written(write) {
    const y = memory.floats(length + 32).fill(7);
    write(y.subarray(0, length));
    expect([...y.subarray(length)]).toEqual(Array(32).fill(7));
    return y.slice(0, length);
  }

  test("element-wise kernels follow their formulas and write nothing more", () => {
    const [a, b] = [input(11), input(12345)];
    expect([...written((y) => copy(y, a))]).toEqual([...a]);
    const sum = a.map((value, i) => value - 0.3 * b[i]);
    expectNear(
      written((y) => addScaled(a, -0.3, b, y)),
      sum,
    );
    const product = a.map((value, i) => 0.5 * value + (i % 2 ? -2 * a[i - 1] : 2 * a[i + 1]));
    expectNear(
      written((y) => scaleComplex(a, 0.5, -2, y)),
      product,
    );
    addScaled(a, -0.3, b, b);
    expectNear(b, sum);
    scaleComplex(a, 0.5, -2, a);
    expectNear(a, product);
  });

  test("reductions follow their formulas and read nothing more", () => {
    const [a, b] = [input(11), input(12345)];
    expect(dot(a, b)).toBeCloseTo(innerProduct(a, b), 4);
    const powers = Array.from({ length: items }, (_, i) => a[2 * i] ** 2 + a[2 * i + 1] ** 2);
    expect(peakToAverage(a)).toBeCloseTo((Math.max(...powers) * items) / innerProduct(a, a), 5);
    const [p, q] = [a, b].map((x) => Uint8Array.from([...x, x === a ? 1 : -1], (value) => value > 0));
    const different = a.filter((value, i) => value > 0 !== b[i] > 0).length;
    expect(countDifferences(placed(memory, p).subarray(0, length), placed(memory, q))).toBe(different);
  });

  test("a NaN or an infinity is found wherever it is", () => {
    const x = input(1).fill(-3e38);
    expect(allFinite(x)).toBe(true);
    const missed = [...x.keys()].filter((i) => {
      x[i] = [Number.NaN, Infinity, -Infinity][i % 3];
      const passed = allFinite(x);
      x[i] = 0;
      return passed;
    });
    expect(missed).toEqual([]);
  });
});

test("a long inner product keeps its precision", () => {
  const x = memory.floats(2 ** 21).fill(0.1);
  expect(dot(x, x) / (2 ** 21 * x[0] ** 2)).toBeCloseTo(1, 5);
});
