// What the parts of a radar share: a target's echo, and the transforms in which a delay is a phase ramp.

import type { Memory } from "../memory.ts";
import { fillTone } from "../oscillator.ts";
import { compileRows } from "../rows/compile.ts";
import { radicesOf } from "../rows/fft-plan.ts";
import { indices } from "../waveform/gathers.ts";

/** The echo (re + j·im)·exp(j2π·doppler·n)·x(n - delay), with the delay in samples and the shift in cycles per sample. */
export interface Echo {
  delay: number;
  doppler: number;
  re: number;
  im: number;
}

/** Transform sizes are multiples of this, which keeps rows that lie side by side aligned. */
const CHUNK = 8;

export const wrapped = (index: number, size: number) => ((index % size) + size) % size;

/** The smallest fast FFT size that is at least `items`. */
export function transformSize(items: number): number {
  let size = CHUNK * Math.ceil(items / CHUNK);
  while (!radicesOf(size)) size += CHUNK;
  return size;
}

/** Rows of `items`, padded with zeros, to unitary spectra whose frequencies ascend from -0.5. */
export function toSpectra(memory: Memory, items: number, size: number) {
  return compileRows(memory, [
    { kind: "gather", size: items, sources: indices(0, size).map((n) => (n < items ? n : -1)) },
    { kind: "dft", size },
    { kind: "gather", size, sources: indices(0, size).map((k) => (k + size / 2) % size) },
  ]);
}

/** The inverse transform of such spectra, keeping only the given samples. */
export function fromSpectra(memory: Memory, size: number, samples: number[]) {
  return compileRows(memory, [
    { kind: "gather", size, sources: indices(0, size).map((k) => (k + size / 2) % size) },
    { kind: "dft", size, inverse: true },
    { kind: "gather", size, sources: samples },
  ]);
}

/** y[k] = scale·exp(-j2π·f·delay) at the frequencies f of a spectrum. */
export function fillDelay(y: Float32Array, delay: number, scale = 1): void {
  fillTone(y, (-2 * delay) / y.length, y.length / 4, scale);
}

/** An array of complex rows: the `whole`, each row in `rows`, and in `first[n]` its first n rows. */
export function rowsOf(memory: Memory, count: number, items: number) {
  const whole = memory.floats(2 * count * items);
  return {
    whole,
    rows: indices(0, count).map((row) => whole.subarray(2 * row * items, 2 * (row + 1) * items)),
    first: indices(0, count + 1).map((rows) => whole.subarray(0, 2 * rows * items)),
  };
}
