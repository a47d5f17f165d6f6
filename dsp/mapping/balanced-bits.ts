import type { Random } from "../random.ts";

/**
 * Calls `visit` with 2^order frames in `bits`, which must have fewer places than that and come from a `Memory`. Each
 * frame looks random, yet any two places take their four pairs of values equally often. So the frames' mean of a
 * quadratic function of the bits is its exact expectation.
 *
 * Place i of frame m is r_i + v_i·m over GF(2), with random r and distinct non-zero v, and m runs in Gray order.
 */
export function eachBalancedFrame(bits: Uint8Array, order: number, random: Random, visit: () => void): void {
  const vectors = Int32Array.from({ length: 2 ** order - 1 }, (_, i) => i + 1);
  const words = new Int32Array(bits.buffer, bits.byteOffset, Math.ceil(bits.length / 4));
  const flips = Array.from({ length: order }, () => new Uint8Array(4 * words.length));
  for (let i = 0; i < bits.length; i++) {
    const chosen = i + Math.floor(random.uniform() * (vectors.length - i));
    for (let k = 0; k < order; k++) flips[k][i] = (vectors[chosen] >> k) & 1;
    vectors[chosen] = vectors[i];
  }
  const flipWords = flips.map(({ buffer }) => new Int32Array(buffer));
  random.bits(bits);
  visit();
  for (let m = 1; m < 2 ** order; m++) {
    flip(words, flipWords[31 - Math.clz32(m & -m)]);
    visit();
  }
}

function flip(words: Int32Array, mask: Int32Array): void {
  for (let i = 0; i < words.length; i++) words[i] ^= mask[i];
}
