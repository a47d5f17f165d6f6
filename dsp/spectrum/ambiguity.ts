import type { Memory } from "../memory.ts";
import { compileRows } from "../rows/compile.ts";
import { powerOfTwoFrom } from "../rows/fft-plan.ts";
import { ROWS_AT_ONCE } from "../rows/stages.ts";
import { zoomStages } from "../rows/zoom.ts";

/** Steps on each side of 0, and their size: in samples for delays, in cycles per sample for Doppler shifts. */
export interface Steps {
  count: number;
  step: number;
}

/** Samples between the longest delay and the correlation's periodic image, which interpolation would otherwise reach. */
const GUARD = 256;

/**
 * Gives a function that adds a frame's |χ|², times a constant, to `power`: a row of all delays for each Doppler shift
 * from 0 up. A row is the correlation of the shifted frame with the frame, taken from their cross spectrum.
 */
export function ambiguityAdder(memory: Memory, items: number, delay: Steps, doppler: Steps) {
  const size = powerOfTwoFrom(items + delay.count * delay.step + GUARD);
  const delays = 2 * delay.count + 1;
  // Frequencies ascend from -0.5, so that the interpolation between delays is that of a baseband signal.
  const centred = Array.from({ length: size }, (_, k) => (k + size / 2) % size);
  const transform = compileRows(memory, [
    { kind: "dft", size },
    { kind: "gather", size, sources: centred },
  ]);
  const zoom = compileRows(memory, zoomStages(size, (-delay.count * delay.step) / size, delay.step / size, delays));
  const [rows, spectra] = [0, 1].map(() => memory.floats(2 * size * ROWS_AT_ONCE));
  const chi = memory.floats(2 * delays * ROWS_AT_ONCE);
  const unshifted = new Float64Array(2 * size);

  return (power: Float64Array, x: Float32Array): void => {
    if (x.length < 2 * items) rows.fill(0);
    for (let first = 0; first <= doppler.count; first += ROWS_AT_ONCE) {
      for (let row = 0; row < ROWS_AT_ONCE; row++) shift(rows, 2 * size * row, x, (first + row) * doppler.step);
      transform(rows, spectra);
      if (first === 0) for (let i = 0; i < unshifted.length; i++) unshifted[i] = spectra[i];
      for (let row = 0; row < ROWS_AT_ONCE; row++) timesConjugate(spectra, 2 * size * row, unshifted);
      zoom(spectra, chi);
      const cells = delays * Math.min(ROWS_AT_ONCE, doppler.count + 1 - first);
      for (let i = 0; i < cells; i++) power[first * delays + i] += chi[2 * i] ** 2 + chi[2 * i + 1] ** 2;
    }
  };
}

/** y[start + n] = x[n] exp(-j2π·frequency·n) */
function shift(y: Float32Array, start: number, x: Float32Array, frequency: number): void {
  const cos = Math.cos(2 * Math.PI * frequency);
  const sin = -Math.sin(2 * Math.PI * frequency);
  for (let i = 0, re = 1, im = 0; i < x.length; i += 2) {
    y[start + i] = x[i] * re - x[i + 1] * im;
    y[start + i + 1] = x[i] * im + x[i + 1] * re;
    const next = re * cos - im * sin;
    im = re * sin + im * cos;
    re = next;
  }
}

function timesConjugate(y: Float32Array, start: number, x: Float64Array): void {
  for (let i = 0; i < x.length; i += 2) {
    const re = y[start + i];
    const im = y[start + i + 1];
    y[start + i] = re * x[i] + im * x[i + 1];
    y[start + i + 1] = im * x[i] - re * x[i + 1];
  }
}
