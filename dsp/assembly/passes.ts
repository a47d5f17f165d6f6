// The passes of a decimation-in-frequency FFT on cells. rows/fft-plan.ts says what their tables hold.
import { ALL, ALL_BUT_FIRST, NONE, radix1, radix2, radix3, radix4, radix5, radix8 } from "./butterflies";
import { CELL } from "./lanes";

function butterfly(
  radix: usize,
  gather: bool,
  sources: usize,
  mode: i32,
  factors: usize,
  at: usize,
  stride: usize,
): void {
  if (radix === 4) radix4(gather, sources, mode, factors, at, stride);
  else if (radix === 8) radix8(gather, sources, mode, factors, at, stride);
  else if (radix === 3) radix3(gather, sources, mode, factors, at, stride);
  else if (radix === 5) radix5(gather, sources, mode, factors, at, stride);
  else if (radix === 2) radix2(gather, sources, mode, factors, at, stride);
  else radix1(gather, sources, mode, factors, at, stride);
}

function splitLoop(
  radix: usize,
  gather: bool,
  table: usize,
  twiddles: usize,
  cells: usize,
  end: usize,
  stride: usize,
  plain: usize,
): void {
  let sources = table;
  for (let group = cells; group < end; group += radix * stride) {
    let at = group;
    do {
      butterfly(radix, gather, sources, NONE, 0, at, stride);
      sources += 4 * radix;
      at += CELL;
    } while (at < group + plain);
    for (let factors = twiddles; at < group + stride; at += CELL, factors += 8 * (radix - 1), sources += 4 * radix) {
      butterfly(radix, gather, sources, ALL_BUT_FIRST, factors, at, stride);
    }
  }
}

/**
 * Splits each transform into `radix` shorter ones of `stride` bytes. The butterflies in the first
 * `plain` bytes have no twiddle factors. With `gather` the inputs are the cells that `table` lists.
 */
export function splitPass(
  radix: usize,
  gather: bool,
  table: usize,
  twiddles: usize,
  cells: usize,
  end: usize,
  stride: usize,
  plain: usize,
): void {
  if (radix === 4) splitLoop(4, gather, table, twiddles, cells, end, stride, plain);
  else if (radix === 8) splitLoop(8, gather, table, twiddles, cells, end, stride, plain);
  else if (radix === 3) splitLoop(3, gather, table, twiddles, cells, end, stride, plain);
  else if (radix === 5) splitLoop(5, gather, table, twiddles, cells, end, stride, plain);
  else splitLoop(2, gather, table, twiddles, cells, end, stride, plain);
}

function lastLoop(radix: usize, mode: i32, weights: usize, cells: usize, end: usize): void {
  for (let at = cells, factors = weights; at < end; at += radix * CELL, factors += 8 * radix) {
    butterfly(radix, false, 0, mode, factors, at, CELL);
  }
}

/** Transforms each `radix` neighbouring cells. With `weighted`, every output has a weight: a chirp that follows. */
export function lastPass(radix: usize, weighted: bool, weights: usize, cells: usize, end: usize): void {
  const mode = weighted ? ALL : NONE;
  if (radix === 4) lastLoop(4, mode, weights, cells, end);
  else if (radix === 8) lastLoop(8, mode, weights, cells, end);
  else if (radix === 3) lastLoop(3, mode, weights, cells, end);
  else if (radix === 5) lastLoop(5, mode, weights, cells, end);
  else if (radix === 2) lastLoop(2, mode, weights, cells, end);
  else lastLoop(1, mode, weights, cells, end);
}
