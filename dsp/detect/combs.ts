// A comb is a vector that probes every p-th column of a matrix at once, so p combs cover all columns. Each entry has
// its own pseudo-random phase, so the crosstalk between columns has zero mean and adds in power.
import type { Memory } from "../memory.ts";
import { createRandom } from "../random.ts";
import { fill } from "../vector.ts";

/** ±1 in every float, the same in every run. */
export function fixedSigns(memory: Memory, length: number): Float32Array {
  const random = createRandom(memory, "combs", { frame: 0, tick: 0 });
  const signs = memory.floats(length);
  for (let i = 0; i < length; i++) signs[i] = random.uniform() < 0.5 ? -1 : 1;
  return signs;
}

/** Copies the signs of items first, first + period, … and leaves zeros between. An item has `width` floats. */
export function fillComb(comb: Float32Array, signs: Float32Array, first: number, period: number, width: number): void {
  fill(comb, 0);
  for (let i = width * first; i < comb.length; i += width * period) {
    for (let j = i; j < i + width; j++) comb[j] = signs[j];
  }
}

export function addSquares(sums: Float64Array, x: Float32Array): void {
  for (let i = 0; i < x.length; i++) sums[i] += x[i] * x[i];
}
