import { kernels } from "./kernels.ts";
import type { Memory } from "./memory.ts";

/** Random numbers that depend only on a key, the frame's number and the calls made so far in that frame. */
export interface Random {
  /** Uniform on [0, 1). */
  uniform(): number;
  /** Gaussian, with mean 0 and variance 1. */
  gaussian(): number;
  /** Fills a port's array with zeros and ones. */
  bits(y: Uint8Array): void;
  /** y = x + Gaussian noise of this deviation in every float. Both are ports' arrays, and y is not x. */
  addGaussian(y: Float32Array, x: Float32Array, deviation: number): void;
  /** Goes on with the numbers of this address in place of the frame's, for output that must not depend on the frame size. */
  seek(address: number): void;
}

export interface Clock {
  frame: number;
  /** Changes whenever a frame starts, even if it is the same frame again. */
  tick: number;
}

export function createRandom(memory: Memory, key: string, clock: Clock): Random {
  const encoded = new TextEncoder().encode(key);
  const keyBytes = memory.bytes(encoded.length);
  keyBytes.set(encoded);
  const address = memory.bytes(64).byteOffset;
  let seededAt = Number.NaN;
  const state = () => {
    if (seededAt !== clock.tick) kernels.seedRandom(address, keyBytes.byteOffset, keyBytes.length, clock.frame);
    seededAt = clock.tick;
    return address;
  };
  const uniform = () => kernels.randomUniform(state());
  return {
    uniform,
    seek(to) {
      kernels.seedRandom(address, keyBytes.byteOffset, keyBytes.length, to);
      seededAt = clock.tick;
    },
    gaussian: () => Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform()),
    bits: (y) => kernels.randomBits(state(), y.byteOffset, y.length),
    addGaussian: (y, x, deviation) => kernels.addGaussian(state(), y.byteOffset, x.byteOffset, deviation, x.length),
  };
}
