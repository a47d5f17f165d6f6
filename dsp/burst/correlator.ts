// A bank of matched filters by overlap-save, one for each trial carrier offset.

import { fft, ifftRows } from "../fft.ts";
import type { Memory } from "../memory.ts";
import { powerOfTwoFrom } from "../rows/fft-plan.ts";
import { ROWS_AT_ONCE } from "../rows/stages.ts";
import { multiplyConjugate } from "../vector.ts";
import { energyOf } from "./markers.ts";

/** A floor, as a fraction of the scanned energy, so that FFT rounding in a silent part does not look like a match. */
const FLOOR = 1e-10;

export interface Correlator {
  /** The samples that a scan reads. */
  span: number;
  /** For each start within them: |Σ x·conj(p)|² / (Σ|x|²·Σ|p|²), at the best trial offset. */
  metric: Float64Array;
  /** That offset, in cycles per sample. */
  offset: Float64Array;
  scan(x: Float32Array, at: number): void;
}

export function createCorrelator(memory: Memory, preamble: Float64Array, maxOffset: number): Correlator {
  const length = preamble.length / 2;
  const span = powerOfTwoFrom(4 * length);
  const starts = span - length + 1;
  // Trials at most 1/(2·length) apart lose at most sinc²(1/4), or 0.9 dB, between them.
  const step = Math.floor(span / (2 * length));
  const aside = Math.max(0, Math.ceil((maxOffset * span) / step - 0.5));
  const trials = 2 * aside + 1;
  const [stretch, spectrum] = [memory.floats(2 * span), memory.floats(2 * span)];
  const [products, outputs] = [memory.floats(2 * span * ROWS_AT_ONCE), memory.floats(2 * span * ROWS_AT_ONCE)];
  // Two periods of the preamble's spectrum hold every shift of it.
  const template = memory.floats(4 * span);
  const unit = Math.sqrt(span / energyOf(preamble));
  stretch.set(preamble.map((value) => unit * value));
  fft(stretch, spectrum);
  template.set(spectrum);
  template.set(spectrum, 2 * span);
  const sums = new Float64Array(span + 1);
  const [metric, offset] = [new Float64Array(starts), new Float64Array(starts)];
  const periodFrom = (x: Float32Array, start: number) => x.subarray(2 * start, 2 * (start + span));
  const binsOf = (trial: number) => (trial - aside) * step;

  function tryRows(first: number, rows: number): void {
    for (let row = 0; row < rows; row++) {
      const shifted = periodFrom(template, (span - binsOf(first + row)) % span);
      multiplyConjugate(spectrum, shifted, periodFrom(products, span * row));
    }
    ifftRows(products, span, outputs);
    for (let row = 0; row < rows; row++) {
      const frequency = binsOf(first + row) / span;
      for (let n = 0, i = 2 * span * row; n < starts; n++, i += 2) {
        const power = outputs[i] * outputs[i] + outputs[i + 1] * outputs[i + 1];
        if (power <= metric[n]) continue;
        metric[n] = power;
        offset[n] = frequency;
      }
    }
  }

  function scan(x: Float32Array, at: number): void {
    for (let n = 0, i = 2 * at; n < span; n++, i += 2) sums[n + 1] = sums[n] + x[i] * x[i] + x[i + 1] * x[i + 1];
    const total = sums[span];
    metric.fill(0);
    if (total === 0) return;
    const scale = 1 / Math.sqrt(total);
    for (let i = 0; i < 2 * span; i++) stretch[i] = scale * x[2 * at + i];
    fft(stretch, spectrum);
    for (let first = 0; first < trials; first += ROWS_AT_ONCE) tryRows(first, Math.min(ROWS_AT_ONCE, trials - first));
    for (let n = 0; n < starts; n++) metric[n] /= (sums[n + length] - sums[n]) / total + FLOOR;
  }

  return { span, metric, offset, scan };
}
