// FIR filters with real taps. The order of each output's sum is fixed, so it does not depend on where a call starts.
import { add, mul } from "./lanes";

/** y[i] = Σ taps[k]·x[i + k·width], over floats. It can write up to 12 bytes past the end. */
export function slideTaps(y: usize, x: usize, floats: usize, taps: usize, count: usize, width: usize): void {
  const bytes: usize = 4 * floats;
  const step: usize = 4 * width;
  const end = taps + 4 * count;
  let i: usize = 0;
  for (; i + 128 <= bytes; i += 128) {
    let s0 = f32x4.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    let s4 = s0;
    let s5 = s0;
    let s6 = s0;
    let s7 = s0;
    for (let tap = taps, at = x + i; tap < end; tap += 4, at += step) {
      const weight = v128.load32_splat(tap);
      s0 = add(s0, mul(weight, v128.load(at)));
      s1 = add(s1, mul(weight, v128.load(at, 16)));
      s2 = add(s2, mul(weight, v128.load(at, 32)));
      s3 = add(s3, mul(weight, v128.load(at, 48)));
      s4 = add(s4, mul(weight, v128.load(at, 64)));
      s5 = add(s5, mul(weight, v128.load(at, 80)));
      s6 = add(s6, mul(weight, v128.load(at, 96)));
      s7 = add(s7, mul(weight, v128.load(at, 112)));
    }
    v128.store(y + i, s0);
    v128.store(y + i, s1, 16);
    v128.store(y + i, s2, 32);
    v128.store(y + i, s3, 48);
    v128.store(y + i, s4, 64);
    v128.store(y + i, s5, 80);
    v128.store(y + i, s6, 96);
    v128.store(y + i, s7, 112);
  }
  for (; i < bytes; i += 16) {
    let sum = f32x4.splat(0);
    for (let tap = taps, at = x + i; tap < end; tap += 4, at += step) {
      sum = add(sum, mul(v128.load32_splat(tap), v128.load(at)));
    }
    v128.store(y + i, sum);
  }
}

/**
 * Each output is the inner product of x with one of `up` branches, and the next lies `down` phases later. A branch has
 * `floats` weights, a multiple of 16, each stored twice for complex samples.
 */
export function polyphase(
  y: usize,
  x: usize,
  items: usize,
  branches: usize,
  floats: usize,
  width: usize,
  firstPhase: usize,
  up: usize,
  down: usize,
): void {
  const bytes: usize = 4 * floats;
  const step: usize = 4 * width;
  const stride = step * (down / up);
  const turn = down % up;
  let phase = firstPhase;
  for (let out = y, from = x, end = y + step * items; out < end; out += step) {
    let s0 = f32x4.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    for (let at = from, w = branches + phase * bytes; at < from + bytes; at += 64, w += 64) {
      s0 = add(s0, mul(v128.load(at), v128.load(w)));
      s1 = add(s1, mul(v128.load(at, 16), v128.load(w, 16)));
      s2 = add(s2, mul(v128.load(at, 32), v128.load(w, 32)));
      s3 = add(s3, mul(v128.load(at, 48), v128.load(w, 48)));
    }
    const four = add(add(s0, s1), add(s2, s3));
    const two = add(four, v128.shuffle<f32>(four, four, 2, 3, 0, 1));
    if (width === 2) v128.store64_lane(out, two, 0);
    else store<f32>(out, f32x4.extract_lane(two, 0) + f32x4.extract_lane(two, 1));
    from += stride;
    phase += turn;
    if (phase >= up) {
      phase -= up;
      from += step;
    }
  }
}
