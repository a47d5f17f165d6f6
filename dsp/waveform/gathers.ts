import { kernels } from "../kernels.ts";
import type { GatherStage } from "../rows/stages.ts";

/** from, from + 1, … to - 1. */
export function indices(from: number, to: number): number[] {
  return Array.from({ length: to - from }, (_, i) => from + i);
}

/** y[i] = weights[i]·x[positions[i]], from a row of `size` items. */
export function select(size: number, positions: readonly number[], weights?: ArrayLike<number>): GatherStage {
  return { kind: "gather", size, sources: positions, weights };
}

/** y[positions[i]] = x[i], in a row of `size` items that is zero elsewhere. The positions are distinct. */
export function scatter(size: number, positions: readonly number[]): GatherStage {
  const sources = new Int32Array(size).fill(-1);
  positions.forEach((position, i) => {
    sources[position] = i;
  });
  return { kind: "gather", size: positions.length, sources };
}

/** Where each of `size` bins lies among `paddedSize`: bin k is at frequency k - ⌊size/2⌋. */
export function centredBins(size: number, paddedSize: number): number[] {
  return indices(0, size).map((k) => (k - Math.floor(size / 2) + paddedSize) % paddedSize);
}

/** Row r of a frame starts at complex item `start + r·stride`. */
export interface Stride {
  start: number;
  stride: number;
}

/** Copies `rows` rows of `items` complex items from x to y. */
export function copyRows(
  y: Float32Array,
  to: Stride,
  x: Float32Array,
  from: Stride,
  rows: number,
  items: number,
): void {
  for (let row = 0; row < rows; row++) {
    const target = y.byteOffset + 8 * (to.start + row * to.stride);
    kernels.copy(target, x.byteOffset + 8 * (from.start + row * from.stride), 2 * items);
  }
}
