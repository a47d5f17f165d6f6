import { dot } from "../vector.ts";
import { indices } from "./gathers.ts";

/** A linear map, with a zeroed array for its complex input and one for its output. */
export interface Probe {
  x: Float32Array;
  y: Float32Array;
  apply(x: Float32Array, y: Float32Array): void;
}

/** Below this share of the strongest position's energy, a response is rounding error. */
const NEGLIGIBLE = 1e-10;
/** Rows whose energies differ by less than this share are alike to single precision. */
const ALIKE = 1e-5;
/** Each comparison costs a whole frame's work, so a longer frame is judged by its first and last rows. */
const ROWS_AT_EACH_END = 16;

/** The energy of the response to unit items at these places. */
function energy({ x, y, apply }: Probe, items: readonly number[]): number {
  // Phases from a chirp of irrational rate, so that no symmetry of the map hides a difference between rows.
  items.forEach((item, i) => {
    x[2 * item] = Math.cos(i * i);
    x[2 * item + 1] = Math.sin(i * i);
  });
  apply(x, y);
  for (const item of items) x.fill(0, 2 * item, 2 * item + 2);
  return dot(y, y);
}

function areAlike(probe: Probe, rows: number, inRow: (row: number) => number[]): boolean {
  const compared = indices(0, rows).filter((row) => Math.min(row, rows - 1 - row) < ROWS_AT_EACH_END);
  const energies = compared.map((row) => energy(probe, inRow(row)));
  return energies.every((value) => Math.abs(value - energies[0]) <= ALIKE * energies[0]);
}

/**
 * b[i] = 1/‖A e_i‖ at the given positions of each row, and 0 elsewhere and where nothing gets through.
 * It covers one row if the rows of A's input are alike, and otherwise all of them.
 */
export function compensation(probe: Probe, size: number, positions: readonly number[]): Float64Array {
  const inRow = (row: number) => positions.map((position) => row * size + position);
  const all = probe.x.length / (2 * size);
  const rows = areAlike(probe, all, inRow) ? 1 : all;
  const energies = new Float64Array(rows * size);
  for (const item of indices(0, rows).flatMap(inRow)) energies[item] = energy(probe, [item]);
  const floor = NEGLIGIBLE * energies.reduce((most, value) => Math.max(most, value));
  return energies.map((value) => (value <= floor ? 0 : 1 / Math.sqrt(value)));
}
