// Between four rows of interleaved samples and cells.
import { CELL, imaginary, mul, real, storeCell } from "./lanes";

function zipLow(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 0, 4, 1, 5);
}

function zipHigh(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 2, 6, 3, 7);
}

function lowHalves(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2);
}

function highHalves(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3);
}

/** Goes two items at a time, so an odd row also fills one spare cell with whatever follows it. */
export function rowsToCells(cells: usize, a: usize, b: usize, c: usize, d: usize, rowBytes: usize): void {
  for (let offset: usize = 0, at = cells; offset < rowBytes; offset += 16, at += 2 * CELL) {
    const va = v128.load(a + offset);
    const vb = v128.load(b + offset);
    const vc = v128.load(c + offset);
    const vd = v128.load(d + offset);
    const lowAB = zipLow(va, vb);
    const lowCD = zipLow(vc, vd);
    const highAB = zipHigh(va, vb);
    const highCD = zipHigh(vc, vd);
    storeCell(at, lowHalves(lowAB, lowCD), highHalves(lowAB, lowCD));
    storeCell(at + CELL, lowHalves(highAB, highCD), highHalves(highAB, highCD));
  }
}

/** Gathers the cells that `table` lists into four rows, times `gain`. */
export function cellsToRows(table: usize, gain: f32, a: usize, b: usize, c: usize, d: usize, rowBytes: usize): void {
  const scale = f32x4.splat(gain);
  let offset: usize = 0;
  let entry = table;
  for (; offset + 16 <= rowBytes; offset += 16, entry += 8) {
    const first = load<usize>(entry);
    const second = load<usize>(entry, 4);
    const re0 = mul(real(first), scale);
    const im0 = mul(imaginary(first), scale);
    const re1 = mul(real(second), scale);
    const im1 = mul(imaginary(second), scale);
    v128.store(a + offset, lowHalves(zipLow(re0, im0), zipLow(re1, im1)));
    v128.store(b + offset, highHalves(zipLow(re0, im0), zipLow(re1, im1)));
    v128.store(c + offset, lowHalves(zipHigh(re0, im0), zipHigh(re1, im1)));
    v128.store(d + offset, highHalves(zipHigh(re0, im0), zipHigh(re1, im1)));
  }
  if (offset === rowBytes) return;
  const re = mul(real(load<usize>(entry)), scale);
  const im = mul(imaginary(load<usize>(entry)), scale);
  v128.store64_lane(a + offset, zipLow(re, im), 0);
  v128.store64_lane(b + offset, zipLow(re, im), 1);
  v128.store64_lane(c + offset, zipHigh(re, im), 0);
  v128.store64_lane(d + offset, zipHigh(re, im), 1);
}
