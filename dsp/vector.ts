// Element-wise work on arrays from `Memory`. Outputs come first, and the first input gives the length.
import { kernels } from "./kernels.ts";
import type { Memory } from "./memory.ts";

export function copy(y: Float32Array, x: Float32Array): void {
  kernels.copy(y.byteOffset, x.byteOffset, x.length);
}

/** Several times quicker than the array's own method, which goes float by float in shared memory. */
export function fill(y: Float32Array, value: number): void {
  kernels.fill(y.byteOffset, value, y.length);
}

/** y = a + scale·b. y may be a or b. */
export function addScaled(y: Float32Array, a: Float32Array, scale: number, b: Float32Array): void {
  kernels.addScaled(y.byteOffset, a.byteOffset, scale, b.byteOffset, a.length);
}

/** y = scale·x. y may be x. */
export function scaleReal(y: Float32Array, x: Float32Array, scale: number): void {
  kernels.scaleReal(y.byteOffset, x.byteOffset, scale, x.length);
}

/**
 * Gives y = a·b, or a·conj(b), for complex vectors over the length of y. y may be a or b, and the padding behind it can
 * be written. `skip` items of a are passed over.
 */
export function multiplier(memory: Memory) {
  const term = memory.integers(2);
  return (y: Float32Array, a: Float32Array, b: Float32Array, conjugate = false, skip = 0): void => {
    term[1] = b.byteOffset;
    kernels.sumProducts(y.byteOffset, a.byteOffset + 8 * skip, y.length / 2, term.byteOffset, 1, conjugate);
  };
}

/** y = (re + j·im)·x. y may be x. */
export function scaleComplex(y: Float32Array, x: Float32Array, re: number, im: number): void {
  kernels.scaleComplex(y.byteOffset, x.byteOffset, re, im, x.length);
}

/** The real inner product: Re(a^H b) for complex vectors. */
export function dot(a: Float32Array, b: Float32Array): number {
  return kernels.dot(a.byteOffset, b.byteOffset, a.length);
}

export function allFinite(x: Float32Array): boolean {
  return Boolean(kernels.allFinite(x.byteOffset, x.length));
}

/** The highest |x|² of a complex vector over its mean |x|². */
export function peakToAverage(x: Float32Array): number {
  return kernels.peakToAverage(x.byteOffset, x.length);
}

export function countDifferences(a: Uint8Array, b: Uint8Array): number {
  return kernels.countDifferences(a.byteOffset, b.byteOffset, a.length);
}
