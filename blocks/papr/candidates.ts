import type { Memory } from "../../dsp/memory.ts";
import { indices } from "../../dsp/waveform/gathers.ts";
import { dataPositions } from "../framing/place.ts";
import { type ChirpSet, indexBits, indexSymbols } from "./params.ts";

export interface Candidates {
  /** The positions in the frame of the index symbols (side information), in ascending order. */
  marked: Int32Array;
  /** The positions of the data symbols. */
  data: Int32Array;
  /** For each candidate, a frame with its chirp at the data's places and its codeword at the marked ones. */
  factors: Float32Array[];
}

const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** One position in each of `count` equal segments. The offsets vary, so the positions fall on different subcarriers. */
function spread(count: number, symbols: number): number[] {
  const edge = (part: number) => Math.floor((part * symbols) / count);
  return indices(0, count).map((j) => edge(j) + Math.floor((((j + 1) * GOLDEN) % 1) * (edge(j + 1) - edge(j))));
}

/**
 * Bit j of a repeated first-order Reed-Muller code, whose words differ in half of their bits or in all. A fixed
 * scrambler keeps a word of equal bits from adding up to a peak.
 */
function codeBit(index: number, bits: number, j: number): number {
  const half = 2 ** (bits - 1);
  let bit = Math.floor(2 * ((j * j * GOLDEN) % 1));
  for (let taken = index & (half + (j % half)); taken > 0; taken >>= 1) bit ^= taken & 1;
  return bit;
}

export function candidatesOf(set: ChirpSet, symbols: number, memory: Memory): Candidates {
  const marked = spread(indexSymbols(set), symbols);
  const isMarked = new Set(marked);
  const data = indices(0, symbols).filter((i) => !isMarked.has(i));
  const [positions, bits] = [dataPositions(set), indexBits(set)];
  const factors = indices(0, set.candidates).map((u) => {
    const frame = memory.floats(2 * symbols);
    const c = (u * (set.step % 1)) % 1;
    for (const i of data) {
      const angle = -2 * Math.PI * ((c * positions[i % positions.length] ** 2) % 1);
      frame[2 * i] = Math.cos(angle);
      frame[2 * i + 1] = Math.sin(angle);
    }
    for (let j = 0; j < 2 * marked.length; j++) {
      frame[2 * marked[j >> 1] + (j & 1)] = Math.SQRT1_2 * (1 - 2 * codeBit(u, bits, j));
    }
    return frame;
  });
  return { marked: Int32Array.from(marked), data: Int32Array.from(data), factors };
}

/** The highest bit first. */
export function writeIndex(bits: Uint8Array, index: number): void {
  for (let i = 0; i < bits.length; i++) bits[i] = (index >> (bits.length - 1 - i)) & 1;
}
