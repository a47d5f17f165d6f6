import { kernels } from "./kernels.ts";
import { inKernelMemory, type Memory } from "./memory.ts";
import { checkBits, checkFloats, checkNumber, head, staged } from "./operands.ts";

/** Random numbers that depend only on a key, the frame's number and the calls made so far in that frame. */
export interface Random {
  /** Uniform on [0, 1). */
  uniform(): number;
  /** Gaussian, with mean 0 and variance 1. */
  gaussian(): number;
  /** Fills an array with zeros and ones. */
  bits(y: Uint8Array): void;
  /** y = x + Gaussian noise of this standard deviation in every float. y may be x. */
  addGaussian(y: Float32Array, x: Float32Array, deviation: number): void;
  /** Goes on with the numbers of this address in place of the frame's, for output that must not depend on the frame size. */
  seek(address: number): void;
}

export interface Clock {
  frame: number;
  /** Changes whenever a frame starts, even if it is the same frame again. */
  tick: number;
}

/** The kernels write whole vectors. This much behind an array is put back, since it can be part of a longer one. */
const OVERRUN_FLOATS = 8;

export function createRandom(memory: Memory, key: string, clock: Clock): Random {
  const encoded = new TextEncoder().encode(key);
  const keyBytes = memory.bytes(encoded.length);
  keyBytes.set(encoded);
  const address = memory.bytes(64 + 4 * OVERRUN_FLOATS).byteOffset;
  let seededAt = Number.NaN;
  const state = () => {
    if (seededAt !== clock.tick) kernels.seedRandom(address, keyBytes.byteOffset, keyBytes.length, clock.frame);
    seededAt = clock.tick;
    return address;
  };
  const uniform = () => kernels.randomUniform(state());
  const saved = address + 64;

  function bits(y: Uint8Array): void {
    checkBits("random.bits", "the array", y);
    if (inKernelMemory(y)) {
      kernels.copy(saved, y.byteOffset + y.length, OVERRUN_FLOATS);
      kernels.randomBits(state(), y.byteOffset, y.length);
      kernels.copy(y.byteOffset + y.length, saved, OVERRUN_FLOATS);
    } else staged([y], true, bits);
  }

  function addGaussian(y: Float32Array, x: Float32Array, deviation: number): void {
    checkFloats("random.addGaussian", "x", x);
    checkFloats("random.addGaussian", "y", y);
    checkNumber("random.addGaussian", "deviation", deviation);
    const out = head(y, x.length);
    checkFloats("random.addGaussian", "y", out, x.length);
    // The kernel writes all of its vectors before it reads x, so x must lie clear of them.
    const ahead = x.byteOffset - out.byteOffset;
    const isClear = ahead >= out.byteLength + 4 * OVERRUN_FLOATS || -ahead >= x.byteLength;
    if (inKernelMemory(out) && inKernelMemory(x) && isClear) {
      kernels.copy(saved, out.byteOffset + out.byteLength, OVERRUN_FLOATS);
      kernels.addGaussian(state(), out.byteOffset, x.byteOffset, deviation, x.length);
      kernels.copy(out.byteOffset + out.byteLength, saved, OVERRUN_FLOATS);
    } else staged([x.slice(), out], true, (copy, target) => addGaussian(target, copy, deviation));
  }

  return {
    uniform,
    seek(to) {
      kernels.seedRandom(address, keyBytes.byteOffset, keyBytes.length, to);
      seededAt = clock.tick;
    },
    gaussian: () => Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform()),
    bits,
    addGaussian,
  };
}
