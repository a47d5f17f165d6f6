// Element-wise work and reductions. `floats` counts 32-bit values, two to a complex sample.
import { add, mul, sub } from "./lanes";
import { crossFactor, imaginaryParts, realParts, swapParts, times } from "./pairs";

/** Single-precision partial sums move into a double after this many bytes. */
const RUN: usize = 2048;

export function sumLanes(x: v128): f64 {
  return (
    <f64>f32x4.extract_lane(x, 0) +
    <f64>f32x4.extract_lane(x, 1) +
    <f64>f32x4.extract_lane(x, 2) +
    <f64>f32x4.extract_lane(x, 3)
  );
}

export function copy(y: usize, x: usize, floats: usize): void {
  const bytes: usize = 4 * floats;
  let i: usize = 0;
  for (; i + 32 <= bytes; i += 32) {
    v128.store(y + i, v128.load(x + i));
    v128.store(y + i, v128.load(x + i, 16), 16);
  }
  for (; i < bytes; i += 4) store<f32>(y + i, load<f32>(x + i));
}

export function fill(y: usize, value: f32, floats: usize): void {
  const end = y + 4 * floats;
  const values = f32x4.splat(value);
  let at = y;
  for (; at + 64 <= end; at += 64) {
    v128.store(at, values);
    v128.store(at, values, 16);
    v128.store(at, values, 32);
    v128.store(at, values, 48);
  }
  for (; at < end; at += 4) store<f32>(at, value);
}

/** y = a + scale·b. y may be a or b. */
export function addScaled(y: usize, a: usize, scale: f32, b: usize, floats: usize): void {
  const bytes: usize = 4 * floats;
  const factor = f32x4.splat(scale);
  let i: usize = 0;
  for (; i + 32 <= bytes; i += 32) {
    v128.store(y + i, add(v128.load(a + i), mul(factor, v128.load(b + i))));
    v128.store(y + i, add(v128.load(a + i, 16), mul(factor, v128.load(b + i, 16))), 16);
  }
  for (; i < bytes; i += 4) store<f32>(y + i, load<f32>(a + i) + scale * load<f32>(b + i));
}

export function scaleReal(y: usize, x: usize, scale: f32, floats: usize): void {
  const bytes: usize = 4 * floats;
  const factor = f32x4.splat(scale);
  let i: usize = 0;
  for (; i + 16 <= bytes; i += 16) v128.store(y + i, mul(factor, v128.load(x + i)));
  for (; i < bytes; i += 4) store<f32>(y + i, scale * load<f32>(x + i));
}

/** y = (re + j·im)·x */
export function scaleComplex(y: usize, x: usize, re: f32, im: f32, floats: usize): void {
  const bytes: usize = 4 * floats;
  const real = f32x4.splat(re);
  const cross = crossFactor(im);
  let i: usize = 0;
  for (; i + 64 <= bytes; i += 64) {
    v128.store(y + i, times(v128.load(x + i), real, cross));
    v128.store(y + i, times(v128.load(x + i, 16), real, cross), 16);
    v128.store(y + i, times(v128.load(x + i, 32), real, cross), 32);
    v128.store(y + i, times(v128.load(x + i, 48), real, cross), 48);
  }
  for (; i < bytes; i += 8) v128.store64_lane(y + i, times(v128.load64_zero(x + i), real, cross), 0);
}

/** `cross` is the cross factor of j, or of -j to conjugate b. */
function product(a: v128, b: v128, cross: v128): v128 {
  return add(mul(a, realParts(b)), mul(swapParts(mul(a, imaginaryParts(b))), cross));
}

/** y = a·b, or a·conj(b). y may be a or b. */
export function multiplyComplex(y: usize, a: usize, b: usize, conjugate: bool, floats: usize): void {
  const bytes: usize = 4 * floats;
  const cross = crossFactor(conjugate ? -1 : 1);
  let i: usize = 0;
  for (; i + 64 <= bytes; i += 64) {
    v128.store(y + i, product(v128.load(a + i), v128.load(b + i), cross));
    v128.store(y + i, product(v128.load(a + i, 16), v128.load(b + i, 16), cross), 16);
    v128.store(y + i, product(v128.load(a + i, 32), v128.load(b + i, 32), cross), 32);
    v128.store(y + i, product(v128.load(a + i, 48), v128.load(b + i, 48), cross), 48);
  }
  for (; i < bytes; i += 8)
    v128.store64_lane(y + i, product(v128.load64_zero(a + i), v128.load64_zero(b + i), cross), 0);
}

/** The real inner product: Re(a^H b) for complex vectors. */
export function dot(a: usize, b: usize, floats: usize): f64 {
  const bytes: usize = 4 * floats;
  let total: f64 = 0;
  let i: usize = 0;
  while (i + 32 <= bytes) {
    let even = f32x4.splat(0);
    let odd = f32x4.splat(0);
    for (const end = min(i + RUN, bytes); i + 32 <= end; i += 32) {
      even = add(even, mul(v128.load(a + i), v128.load(b + i)));
      odd = add(odd, mul(v128.load(a + i, 16), v128.load(b + i, 16)));
    }
    total += sumLanes(add(even, odd));
  }
  for (; i < bytes; i += 4) total += <f64>load<f32>(a + i) * <f64>load<f32>(b + i);
  return total;
}

/** x - x is all zero bits unless x is infinite or NaN. */
function flaws(x: v128): v128 {
  return sub(x, x);
}

export function allFinite(x: usize, floats: usize): bool {
  const end = x + 4 * floats;
  let seen = f32x4.splat(0);
  let at = x;
  for (; at + 64 <= end; at += 64) {
    const low = v128.or(flaws(v128.load(at)), flaws(v128.load(at, 16)));
    seen = v128.or(seen, v128.or(low, v128.or(flaws(v128.load(at, 32)), flaws(v128.load(at, 48)))));
  }
  for (; at < end; at += 4) seen = v128.or(seen, flaws(v128.load32_zero(at)));
  return !v128.any_true(seen);
}

/** |x|² of two complex numbers, each in both of its lanes. */
function powers(x: v128): v128 {
  const squares = mul(x, x);
  return add(squares, swapParts(squares));
}

/** The highest |x|² over the mean |x|². */
export function peakToAverage(x: usize, floats: usize): f64 {
  const end = x + 4 * floats;
  let peak = f32x4.splat(0);
  let at = x;
  for (; at + 32 <= end; at += 32) {
    peak = f32x4.pmax(peak, f32x4.pmax(powers(v128.load(at)), powers(v128.load(at, 16))));
  }
  for (; at < end; at += 8) peak = f32x4.pmax(peak, powers(v128.load64_zero(at)));
  const highest = <f64>max(f32x4.extract_lane(peak, 0), f32x4.extract_lane(peak, 2));
  return (highest * <f64>(floats / 2)) / dot(x, x, floats);
}
