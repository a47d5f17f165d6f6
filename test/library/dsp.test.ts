import { runInNewContext } from "node:vm";
import { afterEach, describe, expect, it, vi } from "vitest";
import { createArena } from "../../dsp/memory.ts";
import * as dsp from "../../library/dsp.ts";
import { applyStages, expectNear, innerProduct, noise, placed } from "../dsp/dense.ts";

const memory = createArena();
afterEach(() => memory.release());

const dft = (x, size, inverse) => applyStages([...x], [{ kind: "dft", size, inverse }]);
const times = (a, b, sign = 1) =>
  a.map((v, i) => (i % 2 ? v * b[i - 1] + sign * a[i - 1] * b[i] : v * b[i] - sign * a[i + 1] * b[i + 1]));
const matrixTimes = (m, x) =>
  Float32Array.from({ length: (2 * m.length) / x.length }, (_, i) => {
    const start = (i >> 1) * x.length;
    return times(m.slice(start, start + x.length), x).reduce((sum, v, k) => (k % 2 === i % 2 ? sum + v : sum), 0);
  });

/** Each is called with two inputs and an output, beside its formula. */
const ELEMENTWISE = {
  fft: [(a, _, y) => dsp.fft(a, y), (a) => dft(a, a.length / 2)],
  ifft: [(a, _, y) => dsp.ifft(a, y), (a) => dft(a, a.length / 2, true)],
  fftRows: [(a, _, y) => dsp.fftRows(a, 3, y), (a) => dft(a, 3)],
  ifftRows: [(a, _, y) => dsp.ifftRows(a, 3, y), (a) => dft(a, 3, true)],
  addScaled: [(a, b, y) => dsp.addScaled(a, -0.3, b, y), (a, b) => a.map((v, i) => v - 0.3 * b[i])],
  scale: [(a, _, y) => dsp.scale(a, 3, y), (a) => a.map((v) => 3 * v)],
  scaleComplex: [(a, _, y) => dsp.scaleComplex(a, 0, 2, y), (a) => a.map((_, i) => (i % 2 ? 2 : -2) * a[i ^ 1])],
  multiply: [dsp.multiply, times],
  multiplyConjugate: [dsp.multiplyConjugate, (a, b) => times(a, b, -1)],
  applyWindow: [
    (a, b, y) => dsp.applyWindow(a, b.subarray(0, a.length / 2), y),
    (a, b) => a.map((v, i) => v * b[i >> 1]),
  ],
};
const HOMES = {
  kernels: (length) => memory.floats(length),
  plain: (length) => new Float32Array(length),
  shared: (length) => new Float32Array(new SharedArrayBuffer(4 * length)),
  realm: (length) => otherRealm(length),
};
const otherRealm = runInNewContext("(length) => new Float32Array(length)");

describe.each(Object.entries(ELEMENTWISE))("%s", (name, [call, formula]) => {
  it.each(Object.keys(HOMES))("follows its formula in %s memory, however the arrays overlap", (home) => {
    for (const length of [6, 42]) {
      // The inputs start at 51 and 101.
      for (const start of [1, 48, 51, 53, 101, 104]) {
        const all = HOMES[home](200);
        all.set(noise(200, start));
        const before = [...all];
        const [a, b, y] = [51, 101, start].map((at) => all.subarray(at, at + length));
        const wanted = formula([...a], [...b]);
        expectNear(call(a, b), wanted);
        expect(call(a, b, y)).toBe(y);
        expectNear(y, wanted);
        expect([...all].toSpliced(start, length).join()).toBe(before.toSpliced(start, length).join());
      }
    }
  });

  it("copies nothing in the kernels' memory", () => {
    const [a, b, y] = [0, 1, 2].map(() => memory.floats(7).subarray(1));
    call(a, b, y);
    const copies = vi.spyOn(Object.getPrototypeOf(Float32Array.prototype), "set");
    call(a, b, y);
    expect(copies).not.toHaveBeenCalled();
  });

  it("refuses a wrong array by name", () => {
    const x = noise(6);
    expect(() => call(x, x, noise(8))).toThrow(`${name}: out must have length 6, not 8`);
    expect(() => call(Float64Array.from(x), x)).toThrow(/must be a Float32Array, not Float64Array/);
  });
});

it("takes ordinary arrays that are too long to share one buffer", () => {
  const [a, b] = [1, 2].map((value) => new Float32Array(40_000).fill(value));
  expect(new Set(dsp.addScaled(a, 3, b))).toEqual(new Set([7]));
});

it("gives inner products of any arrays", () => {
  const [a, b] = [noise(70, 5), noise(70, 99)];
  expect(dsp.dot(a, placed(memory, b))).toBeCloseTo(innerProduct(a, b), 5);
  expect(dsp.dotComplex(Float32Array.of(1, 2, 0, 1), Float32Array.of(3, 4, 1, 0))).toEqual([11, -3]);
});

it.each([2, 4, 16, 64, 256, 1024])("maps and demaps %i-QAM within its arrays", (order) => {
  const [width, points] = [Math.log2(order), dsp.qamPoints(order)];
  expect(innerProduct(points, points) / order).toBeCloseTo(1, 5);
  for (const symbols of [1, 3, 8, 13]) {
    const bits = Uint8Array.from(noise(width * symbols, 12345 * symbols), (value) => value > 0);
    const [floats, bytes] = [memory.floats(2 * symbols + 21).fill(7), memory.bytes(bits.length + 41).fill(7)];
    const x = dsp.qamMap(bits, order, floats.subarray(1, -20));
    dsp.qamDemap(x, order, bytes.subarray(1, -40));
    const labels = bits.join("").match(new RegExp(`.{${width}}`, "g"));
    const wanted = labels.map((label) => 2 * Number.parseInt(label, 2)).flatMap((at) => [points[at], points[at + 1]]);
    expect([...floats]).toEqual([7, ...wanted, ...Array(20).fill(7)]);
    expect([...bytes]).toEqual([7, ...bits, ...Array(40).fill(7)]);
    expect(dsp.qamDemap(dsp.qamMap(bits, order), order)).toEqual(bits);
  }
});

it("gives the textbook windows", () => {
  expectNear(dsp.windowTaps("hann", 4), [0, 0.5, 1, 0.5]);
  expectNear(dsp.windowTaps("hamming", 5, { symmetric: true }), [0.08, 0.54, 1, 0.54, 0.08]);
  expectNear(dsp.windowTaps("blackman", 5, { symmetric: true }), [0, 0.34, 1, 0.34, 0]);
  expectNear(dsp.windowTaps("hann", 1, { symmetric: true }), [1]);
});

describe("the solvers", () => {
  // B B^H + I, whose entry (r, c) is the inner product of two rows of B.
  const rows = [1, 2, 3, 4, 5].map((seed) => noise(10, 7777 * seed));
  const gram = Float32Array.from(rows.flatMap((r) => rows.flatMap((c) => dsp.dotComplex(c, r))));
  const matrix = gram.map((value, i) => value + Number(i % 12 === 0));
  const [x, other] = [noise(10, 31337), noise(10, 4242)];
  const apply = (v, y) => y.set(matrixTimes(gram, v));

  it("find the x that gave b, also in place", () => {
    const b = Float32Array.from([x, other].flatMap((v) => [...matrixTimes(matrix, v)]));
    expectNear(dsp.solveHermitian(matrix, b, b), [...x, ...other], 1e-5);
    expectNear(dsp.solveHermitian(Float32Array.of(2, 1, 1, 3), Float32Array.of(4, 7)), [1, 2]);
  });

  it.each([1, 1e-25, 1e25])("converge on a b of size %d", (size) => {
    const b = matrixTimes(matrix, x).map((value) => size * value);
    expect(dsp.conjugateGradients(apply, b, { shift: 1, maxIterations: 2 })).toMatchObject({
      iterations: 2,
      converged: false,
    });
    expect(dsp.conjugateGradients(apply, b, { shift: 1 }, b).converged).toBe(true);
    expectNear(
      b.map((value) => value / size),
      x,
      1e-4,
    );
  });
});

const floats = (...values) => Float32Array.from(values);

it.each([
  [() => dsp.fft(floats(1, 2, 3)), "fft: x must hold re, im pairs, but its length is 3"],
  [() => dsp.fftRows(noise(10), 2), "5 complex samples, which is not a multiple of size 2"],
  [() => dsp.dot(noise(4), noise(2)), "dot: b must have length 4, not 2"],
  [() => dsp.scale(noise(2), noise(2)), "scale: factor must be a number, not Float32Array"],
  [() => dsp.qamMap(new Uint8Array(3), 4), "order 4 needs a multiple of 2 bits, not 3"],
  [() => dsp.qamDemap(noise(2), 8), "order must be one of 2, 4, 16, 64, 256, 1024, not 8"],
  [() => dsp.windowTaps("hanning", 8), "must be one of none, hann"],
  [() => dsp.lowPass(1000, 100), "cutoff must be above 0 and at most 0.5 cycles/sample, not 1000"],
  [() => dsp.rootRaisedCosine(0.35, 4), "samplesPerSymbol must be 1 or more"],
  [() => dsp.solveHermitian(floats(1, 1, 1, 1), floats(1, 1)), "singular or not positive definite"],
  [() => dsp.solveHermitian(floats(2, 1, 0, 2), floats(1, 1)), "entry (1, 0) is not the conjugate of (0, 1)"],
  [() => dsp.solveHermitian(floats(1, 1), floats(1, 1)), "not Hermitian"],
  [() => dsp.solveHermitian(noise(8), noise(2)), "a complex 2 by 2 matrix, b must have length 4"],
  [() => dsp.conjugateGradients(() => {}, noise(2), { tol: 1 }), "not tol"],
])("names the cause of error %#", (call, message) => expect(call).toThrow(message));
