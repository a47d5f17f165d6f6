// Sums of weighted signals: the polyphase network and the channel. A table lists the terms of a
// sum, each as two 32-bit words: where its samples start, in bytes from x, and the address of its weights.
import { add, mul } from "./lanes";
import { crossFactor, imaginaryParts, realParts, swapParts } from "./pairs";
import { fill, scaleComplex } from "./vector";

const TERM: usize = 8;

// What the weights are.
const REAL = 0;
const COMPLEX = 1;

/** One vector of x times real weights, or times one part of complex ones. */
function weighted(kind: i32, imaginary: bool, x: usize, w: usize): v128 {
  const weights = v128.load(w);
  if (kind === REAL) return mul(v128.load(x), weights);
  return mul(v128.load(x), imaginary ? imaginaryParts(weights) : realParts(weights));
}

/** Writes or adds one vector of Σ w·x over up to three terms. `cross` is the cross factor of j, or of -j to conjugate w. */
function storeSum(
  kind: i32,
  count: usize,
  adding: bool,
  cross: v128,
  y: usize,
  i: usize,
  x0: usize,
  w0: usize,
  x1: usize,
  w1: usize,
  x2: usize,
  w2: usize,
): void {
  let sum = weighted(kind, false, x0 + i, w0 + i);
  if (count > 1) sum = add(sum, weighted(kind, false, x1 + i, w1 + i));
  if (count > 2) sum = add(sum, weighted(kind, false, x2 + i, w2 + i));
  if (kind === COMPLEX) {
    // Σ x·Im(w) is kept apart, so that the factor j costs one shuffle for all terms.
    let turned = weighted(kind, true, x0 + i, w0 + i);
    if (count > 1) turned = add(turned, weighted(kind, true, x1 + i, w1 + i));
    if (count > 2) turned = add(turned, weighted(kind, true, x2 + i, w2 + i));
    sum = add(sum, mul(swapParts(turned), cross));
  }
  v128.store(y + i, adding ? add(v128.load(y + i), sum) : sum);
}

function sumPass(
  kind: i32,
  count: usize,
  adding: bool,
  cross: v128,
  y: usize,
  x: usize,
  bytes: usize,
  terms: usize,
): void {
  let x0 = x + load<usize>(terms);
  let w0 = load<usize>(terms, 4);
  let x1 = x + load<usize>(terms, 8);
  let w1 = load<usize>(terms, 12);
  let x2 = x + load<usize>(terms, 16);
  let w2 = load<usize>(terms, 20);
  for (let at = y; at < y + bytes; at += 64, x0 += 64, w0 += 64, x1 += 64, w1 += 64, x2 += 64, w2 += 64) {
    storeSum(kind, count, adding, cross, at, 0, x0, w0, x1, w1, x2, w2);
    storeSum(kind, count, adding, cross, at, 16, x0, w0, x1, w1, x2, w2);
    storeSum(kind, count, adding, cross, at, 32, x0, w0, x1, w1, x2, w2);
    storeSum(kind, count, adding, cross, at, 48, x0, w0, x1, w1, x2, w2);
  }
}

/** Each pass over y takes three terms, whose addresses stay in registers. It can write up to 56 bytes past the end. */
function sumTerms(kind: i32, cross: v128, y: usize, x: usize, items: usize, terms: usize, count: usize): void {
  const bytes: usize = 8 * items;
  const first: usize = count === 0 ? 0 : ((count - 1) % 3) + 1;
  if (first === 3) sumPass(kind, 3, false, cross, y, x, bytes, terms);
  else if (first === 2) sumPass(kind, 2, false, cross, y, x, bytes, terms);
  else if (first === 1) sumPass(kind, 1, false, cross, y, x, bytes, terms);
  else fill(y, 0, 2 * items);
  for (let done = first; done < count; done += 3) sumPass(kind, 3, true, cross, y, x, bytes, terms + TERM * done);
}

/**
 * Fills y with consecutive runs, each a sum of stretches of x under real weights (stored twice, for
 * re and im). In the table a run is its length in samples, its number of terms, and the terms.
 */
export function sumWindowed(y: usize, x: usize, table: usize, runs: usize): void {
  let out = y;
  let next = table;
  for (let run: usize = 0; run < runs; run++) {
    const items = load<usize>(next);
    const count = load<usize>(next, 4);
    sumTerms(REAL, f32x4.splat(0), out, x, items, next + 8, count);
    out += 8 * items;
    next += 8 + TERM * count;
  }
}

/** y[n] = Σ w[n]·x[n] over the terms, with complex weights or their conjugates. */
export function sumProducts(y: usize, x: usize, items: usize, terms: usize, count: usize, conjugate: bool): void {
  sumTerms(COMPLEX, crossFactor(conjugate ? -1 : 1), y, x, items, terms, count);
}

const FINE_ITEMS: usize = 32;
const FINE = memory.data(8 * <i32>FINE_ITEMS, 16);

/**
 * y[n] = (re + j·im)·(stepRe + j·stepIm)^n. Both factors of y[32a + b] = coarse[a]·fine[b] are
 * stepped in double precision, so the error does not grow with n.
 */
export function phasor(y: usize, items: usize, re: f64, im: f64, stepRe: f64, stepIm: f64): void {
  let turnRe: f64 = 1;
  let turnIm: f64 = 0;
  for (let b: usize = 0; b < FINE_ITEMS; b++) {
    store<f32>(FINE + 8 * b, <f32>turnRe);
    store<f32>(FINE + 8 * b, <f32>turnIm, 4);
    const next = turnRe * stepRe - turnIm * stepIm;
    turnIm = turnRe * stepIm + turnIm * stepRe;
    turnRe = next;
  }
  let coarseRe = re;
  let coarseIm = im;
  for (let done: usize = 0; done < items; done += FINE_ITEMS) {
    scaleComplex(y + 8 * done, FINE, <f32>coarseRe, <f32>coarseIm, 2 * min(FINE_ITEMS, items - done));
    const next = coarseRe * turnRe - coarseIm * turnIm;
    coarseIm = coarseRe * turnIm + coarseIm * turnRe;
    coarseRe = next;
  }
}
