import FFT from "fft.js";
import { powerOfTwoFrom } from "./fft-plan.ts";
import type { RowStage } from "./stages.ts";

/**
 * A forward DFT of any size n as a convolution, done with transforms whose size is a power of two:
 * X[k] = w[k] Σ x[l]·w[l]·conj(w[k - l]) / √n, where w[k] = exp(-jπk²/n).
 */
export function bluestein(size: number): RowStage[] {
  const padded = powerOfTwoFrom(2 * size - 1);
  const chirp = new Float64Array(2 * padded);
  const kernel = new Float64Array(2 * padded);
  for (let k = 0; k < size; k++) {
    const angle = (Math.PI * ((k * k) % (2 * size))) / size;
    const mirror = (padded - k) % padded;
    chirp[2 * k] = Math.cos(angle);
    chirp[2 * k + 1] = -Math.sin(angle);
    kernel[2 * k] = kernel[2 * mirror] = chirp[2 * k] / Math.sqrt(size);
    kernel[2 * k + 1] = kernel[2 * mirror + 1] = -chirp[2 * k + 1] / Math.sqrt(size);
  }
  const spectrum = new Float64Array(2 * padded);
  new FFT(padded).transform(spectrum, kernel);
  const all = new Int32Array(padded).map((_, i) => i);
  return [
    { kind: "gather", size, sources: all.slice().fill(-1, size), weights: chirp },
    { kind: "dft", size: padded },
    { kind: "gather", size: padded, sources: all, weights: spectrum },
    { kind: "dft", size: padded, inverse: true },
    { kind: "gather", size: padded, sources: all.subarray(0, size), weights: chirp.subarray(0, 2 * size) },
  ];
}
