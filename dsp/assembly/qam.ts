// Square QAM as in 3GPP TS 38.211 section 5.1. Bits alternate between the two axes, and with m bits
// to an axis its level is (1 - 2b0)(2^(m-1) - (1 - 2b1)(2^(m-2) - …)). Bits are one to a byte.
// The mapper and demapper read whole vectors, which can reach into a buffer's padding, but write only their output.
import { mul, sub } from "./lanes";

/** Negates the lanes of x whose bit, among the four low bytes of `bits`, is 1. */
function withSigns(x: v128, bits: v128): v128 {
  return v128.xor(x, i32x4.shl(i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(bits)), 31));
}

export function qamMap(y: usize, bits: usize, symbols: usize, axisBits: usize, unit: f32): void {
  const scale = f32x4.splat(unit);
  let done: usize = 0;
  if (axisBits === 1) {
    done = symbols & ~3;
    for (let i: usize = 0; i < 2 * done; i += 8) {
      v128.store(y + 4 * i, withSigns(scale, v128.load32_zero(bits + i)));
      v128.store(y + 4 * i, withSigns(scale, v128.load32_zero(bits + i, 4)), 16);
    }
  }
  const step: usize = 2 * axisBits;
  for (let i = done; i < symbols; i += 2) {
    let level = f32x4.splat(0);
    for (let b = axisBits, weight: f32 = 1; b > 0; b--, weight *= 2) {
      const at = bits + i * step + 2 * (b - 1);
      level = withSigns(sub(f32x4.splat(weight), level), v128.load16_lane(at + step, v128.load32_zero(at), 1));
    }
    if (i + 1 < symbols) v128.store(y + 8 * i, mul(level, scale));
    else v128.store64_lane(y + 8 * i, mul(level, scale), 0);
  }
}

function negative(x: v128): v128 {
  return i32x4.shr_u(x, 31);
}

function toBytes(a: v128, b: v128, c: v128, d: v128): v128 {
  return i8x16.narrow_i16x8_s(i16x8.narrow_i32x4_s(a, b), i16x8.narrow_i32x4_s(c, d));
}

export function qamDemap(bits: usize, x: usize, symbols: usize, axisBits: usize, unit: f32): void {
  let done: usize = 0;
  if (axisBits === 1) {
    done = symbols & ~7;
    for (let i: usize = 0; i < 2 * done; i += 16) {
      const at = x + 4 * i;
      v128.store(
        bits + i,
        toBytes(
          negative(v128.load(at)),
          negative(v128.load(at, 16)),
          negative(v128.load(at, 32)),
          negative(v128.load(at, 48)),
        ),
      );
    }
  }
  const scale = f32x4.splat(1 / unit);
  const step: usize = 2 * axisBits;
  for (let i = done; i < symbols; i += 2) {
    let level = mul(v128.load(x + 8 * i), scale);
    for (let b: usize = 0, weight = <f32>(1 << (<i32>axisBits - 1)); b < axisBits; b++, weight *= 0.5) {
      const signs = negative(level);
      const decided = toBytes(signs, signs, signs, signs);
      v128.store16_lane(bits + i * step + 2 * b, decided, 0);
      if (i + 1 < symbols) v128.store16_lane(bits + i * step + 2 * b + step, decided, 1);
      level = sub(f32x4.splat(weight), f32x4.abs(level));
    }
  }
}

export function countDifferences(a: usize, b: usize, count: usize): u32 {
  let different: u32 = 0;
  let i: usize = 0;
  for (; i + 16 <= count; i += 16)
    different += 16 - popcnt(i8x16.bitmask(i8x16.eq(v128.load(a + i), v128.load(b + i))));
  for (; i < count; i++) different += load<u8>(a + i) === load<u8>(b + i) ? 0 : 1;
  return different;
}
