/** Bytes in a cell, which holds one item of each of four rows. */
export const CELL = 32;

/**
 * A row that has not been written out: item i is gain·weights[i] times the cell at addresses[i].
 * Gathers only change the view, and the next pass that reads the row applies them all at once.
 */
export interface View {
  addresses: Int32Array;
  /** Interleaved re and im. All 1 if absent. */
  weights?: Float64Array;
  gain: number;
}

export function viewOfCells(first: number, size: number, gain = 1): View {
  const addresses = new Int32Array(size);
  for (let i = 0; i < size; i++) addresses[i] = first + CELL * i;
  return { addresses, gain };
}

/** `zero` is the address of a cell that is never written. */
export function gathered(view: View, zero: number, sources: ArrayLike<number>, factors?: ArrayLike<number>): View {
  const addresses = new Int32Array(sources.length);
  for (let i = 0; i < sources.length; i++) addresses[i] = sources[i] < 0 ? zero : view.addresses[sources[i]];
  const before = view.weights;
  if (!before && !factors) return { addresses, gain: view.gain };
  const weights = new Float64Array(2 * sources.length);
  let weighted = false;
  for (let i = 0; i < sources.length; i++) {
    if (addresses[i] === zero) continue;
    const a = before ? before[2 * sources[i]] : 1;
    const b = before ? before[2 * sources[i] + 1] : 0;
    const c = factors ? factors[2 * i] : 1;
    const d = factors ? factors[2 * i + 1] : 0;
    weights[2 * i] = a * c - b * d;
    weights[2 * i + 1] = a * d + b * c;
    weighted ||= weights[2 * i] !== 1 || weights[2 * i + 1] !== 0;
  }
  return { addresses, weights: weighted ? weights : undefined, gain: view.gain };
}

/**
 * The view's weights, times its gain, by cell from `first` on. They can then be applied as those cells are
 * written. Undefined if a cell is read with two different weights.
 */
export function weightsByCell(
  { addresses, weights, gain }: View,
  first: number,
  size: number,
): Float64Array | undefined {
  const byCell = new Float64Array(2 * size);
  const seen = new Uint8Array(size);
  for (let i = 0; i < addresses.length; i++) {
    const cell = (addresses[i] - first) / CELL;
    if (cell < 0 || cell >= size) continue;
    const [re, im] = weights ? [gain * weights[2 * i], gain * weights[2 * i + 1]] : [gain, 0];
    if (seen[cell] && (byCell[2 * cell] !== re || byCell[2 * cell + 1] !== im)) return undefined;
    seen[cell] = 1;
    byCell[2 * cell] = re;
    byCell[2 * cell + 1] = im;
  }
  return byCell;
}
