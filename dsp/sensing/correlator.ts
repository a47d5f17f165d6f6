import type { Memory } from "../memory.ts";
import { fillTone } from "../oscillator.ts";
import { ROWS_AT_ONCE } from "../rows/stages.ts";
import { copy, multiply, multiplyConjugate } from "../vector.ts";
import { indices } from "../waveform/gathers.ts";
import { fillDelay, fromSpectra, rowsOf, toSpectra, wrapped } from "./spectra.ts";

/** A stretch of an axis, in cells. */
export interface Span {
  first: number;
  count: number;
}

/** Cell (l, f) has the delay l / oversampling and the shift f / (oversampling · size). */
export interface Grid {
  /** Items in the frames. */
  sent: number;
  received: number;
  /** Of the transforms. */
  size: number;
  oversampling: number;
  delays: Span;
  dopplers: Span;
}

/**
 * The cross-ambiguity function Σ y[n] conj(x(n - delay)) exp(-j2π·doppler·n) on a grid. A shift by whole bins only
 * moves a spectrum along, so the rows of one fraction of a bin share their forward transform.
 */
export function createCorrelator(memory: Memory, { sent, received, size, oversampling, delays, dopplers }: Grid) {
  const [ofSent, ofReceived] = [sent, received].map((items) => toSpectra(memory, items, size));
  const lags = Math.ceil(delays.count / oversampling);
  const toLags = fromSpectra(memory, size, indices(0, lags));
  const [templates, spectra] = [0, 1].map(() => rowsOf(memory, oversampling, size));
  const shifted = rowsOf(memory, oversampling, received);
  const [products, found] = [rowsOf(memory, ROWS_AT_ONCE, size), rowsOf(memory, ROWS_AT_ONCE, lags)];
  // Each spectrum twice over, so that it can be read from any bin on.
  const repeated = indices(0, oversampling).map(() => rowsOf(memory, 2, size));
  const spectrum = memory.floats(2 * size);
  const [tone, turned] = [0, 1].map(() => memory.floats(2 * received));
  const cells = new Float64Array(2 * delays.count * dopplers.count);
  const transforms = dopplers.count * oversampling;

  function store(transform: number, row: Float32Array): void {
    const start = Math.floor(transform / oversampling) * delays.count;
    for (let l = transform % oversampling, lag = 0; l < delays.count; l += oversampling, lag++) {
      cells[2 * (start + l)] = row[2 * lag];
      cells[2 * (start + l) + 1] = row[2 * lag + 1];
    }
  }

  return {
    /** Takes the frame that was sent. */
    load(x: Float32Array): void {
      ofSent(x, spectrum);
      for (let part = 0; part < oversampling; part++) {
        fillDelay(templates.rows[part], (delays.first + part) / oversampling, Math.sqrt(size));
        multiply(templates.rows[part], spectrum, templates.rows[part]);
      }
    },
    /** A row of complex cells for each Doppler shift, valid until the next call. */
    correlate(y: Float32Array): Float64Array {
      for (let part = 0; part < oversampling; part++) {
        fillTone(tone, -part / (oversampling * size), 0);
        multiply(y, tone, turned);
        copy(shifted.rows[part], turned);
      }
      ofReceived(shifted.whole, spectra.whole);
      for (let part = 0; part < oversampling; part++) {
        for (const half of repeated[part].rows) copy(half, spectra.rows[part]);
      }
      for (let first = 0; first < transforms; first += ROWS_AT_ONCE) {
        const count = Math.min(ROWS_AT_ONCE, transforms - first);
        for (let row = 0; row < count; row++) {
          const f = dopplers.first + Math.floor((first + row) / oversampling);
          const bins = wrapped(Math.floor(f / oversampling), size);
          const template = templates.rows[(first + row) % oversampling];
          const moved = repeated[wrapped(f, oversampling)].whole.subarray(2 * bins, 2 * (bins + size));
          multiplyConjugate(moved, template, products.rows[row]);
        }
        toLags(products.first[count], found.first[count]);
        for (let row = 0; row < count; row++) store(first + row, found.rows[row]);
      }
      return cells;
    },
  };
}

export function powerAt(cells: Float64Array, cell: number): number {
  return cells[2 * cell] ** 2 + cells[2 * cell + 1] ** 2;
}

/** The echo that alone would give a cell its value. `energy` is that of the frame that was sent. */
export function echoAt(
  { size, oversampling, delays, dopplers }: Grid,
  cells: Float64Array,
  cell: number,
  energy: number,
) {
  return {
    delay: (delays.first + (cell % delays.count)) / oversampling,
    doppler: (dopplers.first + Math.floor(cell / delays.count)) / (oversampling * size),
    re: cells[2 * cell] / energy,
    im: cells[2 * cell + 1] / energy,
  };
}
