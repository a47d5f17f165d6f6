// Lets a linear system work on any array. The kernels take addresses in their own memory, and write whole vectors.

import { kernels } from "../../dsp/kernels.ts";
import { inKernelMemory, type Memory } from "../../dsp/memory.ts";
import type { WireShape } from "../block/graph.ts";
import { lengthOf } from "../block/ports.ts";

export type Apply = (from: Float32Array, to: Float32Array) => void;

/** The floats that a kernel can write past the end of an array. */
const OVERRUN = 16;

/** Gives `apply` for any two arrays of these shapes. One is copied only if the kernels cannot reach it, or they overlap. */
export function onAnyArrays(memory: Memory, name: string, apply: Apply, source: WireShape, target: WireShape): Apply {
  const [reads, writes] = [lengthOf(source), lengthOf(target)];
  const behind = memory.floats(OVERRUN);
  let inlet: Float32Array | undefined;
  let outlet: Float32Array | undefined;
  return (from, to) => {
    if (!fits(from, reads)) throw misfit(`system.${name} reads`, source, from);
    if (!fits(to, writes)) throw misfit(`system.${name} fills`, target, to);
    const direct = inKernelMemory(to);
    let input = from;
    if (!inKernelMemory(from) || (direct && overlap(from, to))) {
      inlet ??= memory.floats(reads);
      inlet.set(from);
      input = inlet;
    }
    if (direct) {
      // It may be a row of a larger array, whose next row must stay as it is.
      const end = to.byteOffset + to.byteLength;
      kernels.copy(behind.byteOffset, end, OVERRUN);
      apply(input, to);
      kernels.copy(end, behind.byteOffset, OVERRUN);
    } else {
      outlet ??= memory.floats(writes);
      apply(input, outlet);
      to.set(outlet);
    }
  };
}

function fits(array: unknown, length: number): boolean {
  return array instanceof Float32Array && array.length === length;
}

function overlap(from: Float32Array, to: Float32Array): boolean {
  return (
    from.byteOffset < to.byteOffset + to.byteLength + 4 * OVERRUN && to.byteOffset < from.byteOffset + from.byteLength
  );
}

function misfit(call: string, shape: WireShape, given: unknown): RangeError {
  const kind = given instanceof Object ? given.constructor.name : String(given);
  const found = given instanceof Float32Array ? `one of ${given.length}` : kind;
  return new RangeError(
    `${call} a Float32Array of ${lengthOf(shape)} floats, for ${shape.items} ${shape.type} items, but it got ${found}`,
  );
}
