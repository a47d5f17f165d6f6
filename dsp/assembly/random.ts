// Four xoshiro128++ generators (Blackman and Vigna, "Scrambled Linear Pseudorandom Number
// Generators", arXiv:1805.01407), one in each lane. Their state is 64 bytes.
// These kernels write whole vectors, so they can run up to 63 bytes into a buffer's padding.
import { add, mul, sub } from "./lanes";

/** The output function of SplitMix64. */
function mix(value: u64): u64 {
  const a = (value ^ (value >> 30)) * word64(0xbf58476d, 0x1ce4e5b9);
  const b = (a ^ (a >> 27)) * word64(0x94d049bb, 0x133111eb);
  return b ^ (b >> 31);
}

function word64(high: u32, low: u32): u64 {
  return ((<u64>high) << 32) | <u64>low;
}

/** Sets the state from a key (`keyBytes` bytes at `key`) and a frame number. */
export function seedRandom(state: usize, key: usize, keyBytes: usize, frame: f64): void {
  const golden = word64(0x9e3779b9, 0x7f4a7c15);
  let hash = <u64>keyBytes;
  for (let i: usize = 0; i < keyBytes; i += 8) hash = mix((hash + golden) ^ load<u64>(key + i));
  hash = mix((hash + golden) ^ mix(<u64>frame + golden));
  for (let i: usize = 0; i < 64; i += 8) {
    hash += golden;
    store<u64>(state + i, mix(hash));
  }
}

function rotate(x: v128, bits: i32): v128 {
  return v128.or(i32x4.shl(x, bits), i32x4.shr_u(x, 32 - bits));
}

function randomWords(state: usize, y: usize, bytes: usize): void {
  let s0 = v128.load(state);
  let s1 = v128.load(state, 16);
  let s2 = v128.load(state, 32);
  let s3 = v128.load(state, 48);
  for (let i: usize = 0; i < bytes; i += 16) {
    v128.store(y + i, i32x4.add(rotate(i32x4.add(s0, s3), 7), s0));
    const shifted = i32x4.shl(s1, 9);
    s2 = v128.xor(s2, s0);
    s3 = v128.xor(s3, s1);
    s1 = v128.xor(s1, s2);
    s0 = v128.xor(s0, s3);
    s2 = v128.xor(s2, shifted);
    s3 = rotate(s3, 11);
  }
  v128.store(state, s0);
  v128.store(state, s1, 16);
  v128.store(state, s2, 32);
  v128.store(state, s3, 48);
}

const WORDS = memory.data(16, 16);

/** Uniform on [0, 1), with 53 random bits. */
export function randomUniform(state: usize): f64 {
  randomWords(state, WORDS, 16);
  return <f64>(load<u64>(WORDS) >> 11) / 9007199254740992.0;
}

const ONES = memory.data<u8>([1]);

/** One random bit to a byte. Each random vector gives 128 bits, one bit plane after another. */
export function randomBits(state: usize, y: usize, count: usize): void {
  const ones = v128.load8_splat(ONES);
  for (let done: usize = 0; done < count; done += 128) {
    randomWords(state, WORDS, 16);
    let word = v128.load(WORDS);
    for (let i = done, end = min(done + 128, count); i < end; i += 16) {
      v128.store(y + i, v128.and(word, ones));
      word = i32x4.shr_u(word, 1);
    }
  }
}

// biome-ignore format: one line for each group of constants
const REALS = memory.data<f32>([
  1, 0.5, 1.0 / 256, <f32>Math.SQRT1_2, <f32>(-2 * Math.LN2), <f32>(Math.PI / 2 / 4194304),
  -4, -4.0 / 3, -4.0 / 5, -4.0 / 7, // -2 ln m = -4 atanh((m - 1)/(m + 1)), as a series
  -1.0 / 6, 1.0 / 120, -1.0 / 5040, // sine
  -0.5, 1.0 / 24, -1.0 / 720, 1.0 / 40320, // cosine
]);
const INTEGERS = memory.data<u32>([0xff, 31, 0x80000000]);

function real(index: usize): v128 {
  return v128.load32_splat(REALS + 4 * index);
}

function integer(index: usize): v128 {
  return v128.load32_splat(INTEGERS + 4 * index);
}

/** a + x·(b + x·c) */
function quadratic(x: v128, a: v128, b: v128, c: v128): v128 {
  return add(a, mul(x, add(b, mul(x, c))));
}

/**
 * -2 ln u, where u in (0, 1] has 31 bits of `coarse` and 8 of `fine`. A float keeps all 39
 * bits where u is small, so the radius is resolved out to 7.4.
 */
function squaredRadius(coarse: v128, fine: v128): v128 {
  const fraction = mul(add(f32x4.convert_i32x4_s(v128.and(fine, integer(0))), real(1)), real(2));
  const scaled = add(f32x4.convert_i32x4_s(i32x4.shr_u(coarse, 1)), fraction);
  // scaled = m·2^exponent with m in [√½, √2)
  const exponent = i32x4.shr_s(i32x4.sub(scaled, real(3)), 23);
  const m = i32x4.sub(scaled, i32x4.shl(exponent, 23));
  const s = f32x4.div(sub(m, real(0)), add(m, real(0)));
  const s2 = mul(s, s);
  const series = mul(s, add(real(6), mul(s2, quadratic(s2, real(7), real(8), real(9)))));
  return add(series, mul(f32x4.convert_i32x4_s(i32x4.sub(exponent, integer(1))), real(4)));
}

/** Box-Muller on the four squared radii and four random words at y: y = x + sigma·(four complex Gaussians). */
function addFour(y: usize, x: usize, sigma: v128): void {
  const word = v128.load(y, 16);
  const length = v128.xor(mul(f32x4.sqrt(v128.load(y)), sigma), v128.and(word, integer(2)));
  // Bits 8 to 29 give an angle within ±π/4; bit 30 mirrors it about π/4, and bit 31 is the sign above.
  const angle = mul(add(f32x4.convert_i32x4_s(i32x4.shr_s(i32x4.shl(word, 2), 10)), real(1)), real(5));
  const a2 = mul(angle, angle);
  const sine = add(angle, mul(mul(angle, a2), quadratic(a2, real(10), real(11), real(12))));
  const cosine = add(real(0), mul(a2, add(real(13), mul(a2, quadratic(a2, real(14), real(15), real(16))))));
  const swap = v128.and(v128.xor(sine, cosine), i32x4.shr_s(i32x4.shl(word, 1), 31));
  const re = mul(length, v128.xor(cosine, swap));
  const im = mul(length, v128.xor(sine, swap));
  v128.store(y, add(v128.load(x), v128.shuffle<f32>(re, im, 0, 4, 1, 5)));
  v128.store(y, add(v128.load(x, 16), v128.shuffle<f32>(re, im, 2, 6, 3, 7)), 16);
}

/** y = x + Gaussian noise of deviation sigma in each float. y holds the random words first, so it cannot be x. */
export function addGaussian(state: usize, y: usize, x: usize, sigma: f32, floats: usize): void {
  const bytes: usize = (4 * floats + 31) & ~31;
  const deviation = f32x4.splat(sigma);
  randomWords(state, y, bytes);
  // In one loop, the chain of dependent steps would be too long for the processor to overlap its rounds.
  for (let i: usize = 0; i < bytes; i += 32) v128.store(y + i, squaredRadius(v128.load(y + i), v128.load(y + i, 16)));
  for (let i: usize = 0; i < bytes; i += 32) addFour(y + i, x + i, deviation);
}
