// Forward DFTs of 1, 2, 3, 4, 5 and 8 cells. Each reads the cells that the table `sources` lists, or with no
// table those that it will overwrite, and writes its outputs `stride` bytes apart from `at`.
// Factors are applied to outputs rather than inputs: V8 does all of a butterfly's loads before its first
// store, and factors that were loaded with the inputs would not fit in the registers.
import { add, imaginary, mul, real, storeCell, storeProduct, sub } from "./lanes";

// Which outputs have a complex factor in the table `factors`.
export const NONE = 0;
export const ALL_BUT_FIRST = 1;
export const ALL = 2;

// V8 builds a vector literal with four instructions wherever it is used; a broadcast load is one.
const CONSTANTS = memory.data<f32>([
  0.5,
  <f32>Math.SQRT1_2,
  0.8660254037844386, // sin(2π/3)
  0.5590169943749475, // (cos(2π/5) - cos(4π/5))/2
  0.25,
  0.9510565162951535, // sin(2π/5)
  0.5877852522924731, // sin(4π/5)
]);

function constant(index: usize): v128 {
  return v128.load32_splat(CONSTANTS + 4 * index);
}

function input(gather: bool, sources: usize, at: usize, stride: usize, k: usize): usize {
  return gather ? load<usize>(sources + 4 * k) : at + k * stride;
}

function output(mode: i32, factors: usize, at: usize, stride: usize, k: usize, re: v128, im: v128): void {
  if (mode === ALL) storeProduct(at + k * stride, re, im, factors + 8 * k);
  else if (mode === ALL_BUT_FIRST && k > 0) storeProduct(at + k * stride, re, im, factors + (8 * k - 8));
  else storeCell(at + k * stride, re, im);
}

export function radix1(gather: bool, sources: usize, mode: i32, factors: usize, at: usize, stride: usize): void {
  const x0 = input(gather, sources, at, stride, 0);
  output(mode, factors, at, stride, 0, real(x0), imaginary(x0));
}

export function radix2(gather: bool, sources: usize, mode: i32, factors: usize, at: usize, stride: usize): void {
  const x0 = input(gather, sources, at, stride, 0);
  const x1 = input(gather, sources, at, stride, 1);
  const s01r = add(real(x0), real(x1));
  const d01r = sub(real(x0), real(x1));
  const s01i = add(imaginary(x0), imaginary(x1));
  const d01i = sub(imaginary(x0), imaginary(x1));
  output(mode, factors, at, stride, 0, s01r, s01i);
  output(mode, factors, at, stride, 1, d01r, d01i);
}

export function radix3(gather: bool, sources: usize, mode: i32, factors: usize, at: usize, stride: usize): void {
  const x1 = input(gather, sources, at, stride, 1);
  const x2 = input(gather, sources, at, stride, 2);
  const s12r = add(real(x1), real(x2));
  const d12r = sub(real(x1), real(x2));
  const s12i = add(imaginary(x1), imaginary(x2));
  const d12i = sub(imaginary(x1), imaginary(x2));
  const x0 = input(gather, sources, at, stride, 0);
  const x0r = real(x0);
  const x0i = imaginary(x0);
  const half = constant(0);
  const sine = constant(2);
  const ar = sub(x0r, mul(half, s12r));
  const ai = sub(x0i, mul(half, s12i));
  const br = mul(sine, d12r);
  const bi = mul(sine, d12i);
  output(mode, factors, at, stride, 0, add(x0r, s12r), add(x0i, s12i));
  output(mode, factors, at, stride, 1, add(ar, bi), sub(ai, br));
  output(mode, factors, at, stride, 2, sub(ar, bi), add(ai, br));
}

export function radix4(gather: bool, sources: usize, mode: i32, factors: usize, at: usize, stride: usize): void {
  const x0 = input(gather, sources, at, stride, 0);
  const x2 = input(gather, sources, at, stride, 2);
  const s02r = add(real(x0), real(x2));
  const d02r = sub(real(x0), real(x2));
  const s02i = add(imaginary(x0), imaginary(x2));
  const d02i = sub(imaginary(x0), imaginary(x2));
  const x1 = input(gather, sources, at, stride, 1);
  const x3 = input(gather, sources, at, stride, 3);
  const s13r = add(real(x1), real(x3));
  const d13r = sub(real(x1), real(x3));
  const s13i = add(imaginary(x1), imaginary(x3));
  const d13i = sub(imaginary(x1), imaginary(x3));
  output(mode, factors, at, stride, 0, add(s02r, s13r), add(s02i, s13i));
  output(mode, factors, at, stride, 2, sub(s02r, s13r), sub(s02i, s13i));
  output(mode, factors, at, stride, 1, add(d02r, d13i), sub(d02i, d13r));
  output(mode, factors, at, stride, 3, sub(d02r, d13i), add(d02i, d13r));
}

export function radix5(gather: bool, sources: usize, mode: i32, factors: usize, at: usize, stride: usize): void {
  const x1 = input(gather, sources, at, stride, 1);
  const x4 = input(gather, sources, at, stride, 4);
  const s14r = add(real(x1), real(x4));
  const d14r = sub(real(x1), real(x4));
  const s14i = add(imaginary(x1), imaginary(x4));
  const d14i = sub(imaginary(x1), imaginary(x4));
  const x2 = input(gather, sources, at, stride, 2);
  const x3 = input(gather, sources, at, stride, 3);
  const s23r = add(real(x2), real(x3));
  const d23r = sub(real(x2), real(x3));
  const s23i = add(imaginary(x2), imaginary(x3));
  const d23i = sub(imaginary(x2), imaginary(x3));
  const x0 = input(gather, sources, at, stride, 0);
  const x0r = real(x0);
  const x0i = imaginary(x0);
  const sumr = add(s14r, s23r);
  const sumi = add(s14i, s23i);
  output(mode, factors, at, stride, 0, add(x0r, sumr), add(x0i, sumi));
  const spread = constant(3);
  const quarter = constant(4);
  const mr = sub(x0r, mul(quarter, sumr));
  const mi = sub(x0i, mul(quarter, sumi));
  const nr = mul(spread, sub(s14r, s23r));
  const ni = mul(spread, sub(s14i, s23i));
  const sin1 = constant(5);
  const sin2 = constant(6);
  const ar = add(mr, nr);
  const ai = add(mi, ni);
  const br = add(mul(sin1, d14r), mul(sin2, d23r));
  const bi = add(mul(sin1, d14i), mul(sin2, d23i));
  output(mode, factors, at, stride, 1, add(ar, bi), sub(ai, br));
  output(mode, factors, at, stride, 4, sub(ar, bi), add(ai, br));
  const cr = sub(mr, nr);
  const ci = sub(mi, ni);
  const dr = sub(mul(sin2, d14r), mul(sin1, d23r));
  const di = sub(mul(sin2, d14i), mul(sin1, d23i));
  output(mode, factors, at, stride, 2, add(cr, di), sub(ci, dr));
  output(mode, factors, at, stride, 3, sub(cr, di), add(ci, dr));
}

/** Two DFTs of four, e of the even inputs and o of the odd: X[k] = e[k] + exp(-jπk/4) o[k]. */
export function radix8(gather: bool, sources: usize, mode: i32, factors: usize, at: usize, stride: usize): void {
  const x0 = input(gather, sources, at, stride, 0);
  const x4 = input(gather, sources, at, stride, 4);
  const s04r = add(real(x0), real(x4));
  const d04r = sub(real(x0), real(x4));
  const s04i = add(imaginary(x0), imaginary(x4));
  const d04i = sub(imaginary(x0), imaginary(x4));
  const x2 = input(gather, sources, at, stride, 2);
  const x6 = input(gather, sources, at, stride, 6);
  const s26r = add(real(x2), real(x6));
  const d26r = sub(real(x2), real(x6));
  const s26i = add(imaginary(x2), imaginary(x6));
  const d26i = sub(imaginary(x2), imaginary(x6));
  const x1 = input(gather, sources, at, stride, 1);
  const x5 = input(gather, sources, at, stride, 5);
  const s15r = add(real(x1), real(x5));
  const d15r = sub(real(x1), real(x5));
  const s15i = add(imaginary(x1), imaginary(x5));
  const d15i = sub(imaginary(x1), imaginary(x5));
  const x3 = input(gather, sources, at, stride, 3);
  const x7 = input(gather, sources, at, stride, 7);
  const s37r = add(real(x3), real(x7));
  const d37r = sub(real(x3), real(x7));
  const s37i = add(imaginary(x3), imaginary(x7));
  const d37i = sub(imaginary(x3), imaginary(x7));
  const e0r = add(s04r, s26r);
  const e0i = add(s04i, s26i);
  const o0r = add(s15r, s37r);
  const o0i = add(s15i, s37i);
  output(mode, factors, at, stride, 0, add(e0r, o0r), add(e0i, o0i));
  output(mode, factors, at, stride, 4, sub(e0r, o0r), sub(e0i, o0i));
  const e2r = sub(s04r, s26r);
  const e2i = sub(s04i, s26i);
  const o2r = sub(s15r, s37r);
  const o2i = sub(s15i, s37i);
  output(mode, factors, at, stride, 2, add(e2r, o2i), sub(e2i, o2r));
  output(mode, factors, at, stride, 6, sub(e2r, o2i), add(e2i, o2r));
  // t1 and t3 are o1 and o3 turned by -π/4; the other -π/2 of t3 is in the last two lines.
  const root = constant(1);
  const o1r = add(d15r, d37i);
  const o1i = sub(d15i, d37r);
  const t1r = mul(root, add(o1r, o1i));
  const t1i = mul(root, sub(o1i, o1r));
  const e1r = add(d04r, d26i);
  const e1i = sub(d04i, d26r);
  output(mode, factors, at, stride, 1, add(e1r, t1r), add(e1i, t1i));
  output(mode, factors, at, stride, 5, sub(e1r, t1r), sub(e1i, t1i));
  const o3r = sub(d15r, d37i);
  const o3i = add(d15i, d37r);
  const t3r = mul(root, add(o3r, o3i));
  const t3i = mul(root, sub(o3i, o3r));
  const e3r = sub(d04r, d26i);
  const e3i = add(d04i, d26r);
  output(mode, factors, at, stride, 3, add(e3r, t3i), sub(e3i, t3r));
  output(mode, factors, at, stride, 7, sub(e3r, t3i), add(e3i, t3r));
}
