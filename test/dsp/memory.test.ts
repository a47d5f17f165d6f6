import { afterEach, expect, test } from "vitest";
import { qamDemap, qamMap } from "../../dsp/mapping/qam.ts";
import { createArena, inKernelMemory } from "../../dsp/memory.ts";
import { createRandom } from "../../dsp/random.ts";
import { dot } from "../../dsp/vector.ts";

const [first, second] = [createArena(), createArena()];
afterEach(() => {
  first.release();
  second.release();
});

test("arrays are aligned, and padded apart", () => {
  const arrays = [first.bytes(1), first.floats(16), second.integers(0), first.floats(17), second.bytes(63)];
  for (const [i, { byteOffset }] of arrays.entries()) {
    expect(byteOffset % 64).toBe(0);
    if (i > 0) expect(byteOffset - arrays[i - 1].byteOffset - arrays[i - 1].byteLength).toBeGreaterThanOrEqual(64);
  }
  expect(arrays.every(inKernelMemory)).toBe(true);
  expect(inKernelMemory(new Float32Array(4))).toBe(false);
});

test("released memory is joined up, zeroed and used again, and other arenas keep theirs", () => {
  const start = first.floats(100).fill(1).byteOffset;
  first.floats(100).fill(1);
  const kept = second.floats(100).fill(2);
  first.release();
  expect(first.size).toBe(0);
  const again = first.floats(200);
  expect(again.byteOffset).toBe(start);
  expect(again.every((value) => value === 0)).toBe(true);
  first.floats(500).fill(3);
  expect(kept.every((value) => value === 2)).toBe(true);
});

test("an array stays valid when the memory grows", () => {
  const x = first.floats(2);
  first.bytes(2 ** 24);
  x.set([3, 4]);
  expect(dot(x, x)).toBe(25);
});

test("a buffer that cannot fit is refused", () => {
  expect(() => first.floats(2 ** 29)).toThrow("2147483648 bytes does not fit");
});

test("kernels that write whole vectors stay within the padding", () => {
  const random = createRandom(first, "key", { frame: 0, tick: 0 });
  const expectContained = (kind, length, write) => {
    const y = first[kind](length + 128).fill(7);
    write(y.subarray(0, length));
    expect(y.subarray(length + 64 / y.BYTES_PER_ELEMENT).every((value) => value === 7)).toBe(true);
  };
  for (let items = 1; items <= 40; items++) {
    expectContained("bytes", 7 * items, (y) => random.bits(y));
    expectContained("floats", items, (y) => random.addGaussian(y, first.floats(items), 1));
    for (const width of [1, 2, 4, 6, 8, 10]) {
      expectContained("floats", 2 * items, (y) => qamMap(first.bytes(width * items), 2 ** width, y));
      expectContained("bytes", width * items, (y) => qamDemap(first.floats(2 * items), 2 ** width, y));
    }
  }
});
