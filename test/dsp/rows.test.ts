import fc from "fast-check";
import FFT from "fft.js";
import { afterEach, describe, expect, test } from "vitest";
import { createArena } from "../../dsp/memory.ts";
import { compileRows } from "../../dsp/rows/compile.ts";
import { inputItems, outputItems } from "../../dsp/rows/stages.ts";
import { applyStages, dftBin, expectNear, innerProduct, noise, placed } from "./dense.ts";

const memory = createArena();
afterEach(() => memory.release());

/** Also checks that nothing is written past the output. */
function run(stages, x, adjoint = false) {
  const [from, to] = (adjoint ? [outputItems, inputItems] : [inputItems, outputItems]).map((items) => items(stages));
  const length = (x.length / from) * to;
  const y = memory.floats(length + 32).fill(7);
  compileRows(memory, stages, adjoint)(placed(memory, x), y.subarray(0, length));
  expect([...y.subarray(length)]).toEqual(Array(32).fill(7));
  return y.slice(0, length);
}

describe("the DFT", () => {
  const sizes = [...Array.from({ length: 33 }, (_, i) => i + 1), 48, 64, 70, 90, 97, 125, 128, 192, 243, 256, 257];
  test.each(sizes)("of size %i agrees with its definition", (size) => {
    for (const inverse of [false, true]) {
      const stages = [{ kind: "dft", size, inverse }];
      const x = noise(2 * size * (1 + (size % 6)), size);
      expectNear(run(stages, x), applyStages(x, stages));
    }
  });

  test.each([2, 16, 512, 1024, 2048, 4096, 65536])("of size %i agrees with fft.js", (size) => {
    const x = noise(2 * size, size);
    const expected = new Float64Array(2 * size);
    new FFT(size).transform(expected, x);
    const unitary = expected.map((value) => value / Math.sqrt(size));
    expectNear(run([{ kind: "dft", size }], x), unitary);
  });

  test.each([3000, 4099, 30030, 50625])("of size %i has the right bins", (size) => {
    const x = noise(2 * size, size);
    const y = run([{ kind: "dft", size }], x);
    const bins = [0, 1, 77, 1234, size >> 1, size - 1];
    expectNear(
      bins.flatMap((k) => [y[2 * k], y[2 * k + 1]]),
      bins.flatMap((k) => dftBin(x, k)),
    );
  });

  test("is undone by its inverse", () => {
    const roundTrip = (size, rows, seed) => {
      const x = noise(2 * size * rows, seed);
      expectNear(run([{ kind: "dft", size, inverse: true }], run([{ kind: "dft", size }], x)), x);
    };
    fc.assert(fc.property(fc.integer({ min: 1, max: 700 }), fc.integer({ min: 1, max: 9 }), fc.nat(), roundTrip), {
      seed: 1,
      numRuns: 60,
    });
  });

  test("applied 64 times is the identity, with no overflow on the way", () => {
    const x = noise(2 * 1024);
    expectNear(run(Array(64).fill({ kind: "dft", size: 1024 }), x), x, 1e-5);
  });
});

describe("a list of stages", () => {
  const items = fc.integer({ min: 1, max: 24 });
  const recipe = fc.record({
    kind: fc.constantFrom("dft", "gather", "shift"),
    flag: fc.boolean(),
    picks: fc.array(fc.nat(1000), { minLength: 1, maxLength: 24, size: "max" }),
  });

  function stagesFrom(first, recipes) {
    let next = first;
    return recipes.map(({ kind, flag, picks }) => {
      const size = next;
      if (kind === "dft") return { kind, size, inverse: flag };
      const shifted = (_, i) => (i < size ? (i + picks[0]) % size : -1);
      const sources = picks.map(kind === "shift" ? shifted : (pick) => (pick % (size + 1)) - 1);
      next = sources.length;
      return { kind: "gather", size, sources, weights: flag ? noise(2 * next, picks[0]) : undefined };
    });
  }

  test("agrees with a dense evaluation, and <Ax, y> = <x, A^H y>", () => {
    const holds = (first, recipes, rows, seed) => {
      const stages = stagesFrom(first, recipes);
      const x = noise(2 * rows * first, seed);
      const y = noise(2 * rows * outputItems(stages), seed + 1);
      const expected = applyStages(x, stages);
      const scale = Math.sqrt(x.length * y.length);
      expectNear(run(stages, x), expected, 1e-6, scale);
      expectNear([innerProduct(x, run(stages, y, true))], [innerProduct(expected, y)], 1e-6, scale);
    };
    const recipes = fc.array(recipe, { minLength: 1, maxLength: 7 });
    fc.assert(fc.property(items, recipes, fc.integer({ min: 1, max: 9 }), fc.nat(), holds), { seed: 2, numRuns: 300 });
  });

  test("adds a prefix back onto its source in the adjoint", () => {
    const prefix = [{ kind: "gather", size: 3, sources: [2, 0, 1, 2] }];
    expect([...run(prefix, [1, 2, 10, 20, 30, 40, 50, 60], true)]).toEqual([10, 20, 30, 40, 51, 62]);
  });

  test("keeps nothing from one call to the next, not even a NaN", () => {
    const stages = [
      { kind: "gather", size: 3, sources: [0, 1, -1, -1, 2, -1, -1] },
      { kind: "dft", size: 7 },
    ];
    const apply = compileRows(memory, stages);
    const [x, y] = [memory.floats(6).fill(Number.NaN), memory.floats(14)];
    apply(x, y);
    x.set(noise(6));
    apply(x, y);
    expectNear(y, applyStages(x, stages));
  });

  const dft = (size) => ({ kind: "dft", size });
  test.each([
    [[], "one stage or more"],
    [[dft(0)], "not 0"],
    [[dft(4), dft(8)], "rows of 8 items, but the one before gives 4"],
    [[{ kind: "gather", size: 2, sources: [] }], "one source or more"],
    [[{ kind: "gather", size: 2, sources: [2] }], "source 2 is not a position in a row of 2"],
    [[{ kind: "gather", size: 2, sources: [0, 1], weights: [1, 1] }], "need 4 weight values, not 2"],
  ])("is refused if it is %j", (stages, message) => {
    expect(() => compileRows(memory, stages)).toThrow(message);
  });
});
