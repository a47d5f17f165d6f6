import type { ItemType } from "../runtime/block/graph.ts";
import { type Samples, widthOf } from "../runtime/block/ports.ts";
import { recordOf } from "../runtime/block/records.ts";
import { describeValue } from "./options.ts";

/** Bits, real samples, or complex ones as re, im, re, im. */
export type SampleArray = Float32Array | Float64Array | Uint8Array | readonly number[];

/** By its tag, since a test runner's sandbox has array classes of its own. */
export function isBytes(value: unknown): boolean {
  return Object.prototype.toString.call(value) === "[object Uint8Array]";
}

export function newSamples(type: ItemType, length: number): Samples {
  return type === "bits" ? new Uint8Array(length) : new Float32Array(length);
}

/** A checked copy of a program's array. Throws an error whose message is the cause. */
export function samplesOf(given: unknown, type: ItemType): Samples {
  if (!Array.isArray(given) && !(ArrayBuffer.isView(given) && "length" in given))
    throw new TypeError(`samples come in an array or a typed array, unlike ${describeValue(given)}`);
  const values = given as ArrayLike<number>;
  if (type !== "bits" && isBytes(given))
    throw new TypeError(`${type} samples are floats, but these are bytes; view or convert them as a Float32Array`);
  const fields = recordOf(type)?.fields;
  if (values.length % widthOf(type) !== 0)
    throw new TypeError(
      `${fields ? `${type} are groups of ${fields.join(", ")}` : "complex samples are pairs of re and im"}, but this array has ${values.length} numbers`,
    );
  const samples = newSamples(type, values.length);
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    const fits = type === "bits" ? value === 0 || value === 1 : Number.isFinite(value) && Math.abs(value) < 3.4e38;
    if (!fits) {
      const wanted = type === "bits" ? "0 or 1" : "a finite number in single precision";
      throw new TypeError(`element ${i} of the array is ${describeValue(value)}, not ${wanted}`);
    }
    samples[i] = value;
  }
  return samples;
}

/** Takes pieces of any length, and gives pieces of another. Lengths count array elements. */
export function sampleQueue(type: ItemType) {
  const parts: Samples[] = [];
  let [first, length] = [0, 0];
  return {
    get length() {
      return length;
    },
    push(part: Samples): void {
      if (part.length > 0) parts.push(part);
      length += part.length;
    },
    take(most = length): Samples {
      const taken = newSamples(type, Math.min(most, length));
      for (let at = 0; at < taken.length; ) {
        const piece = parts[first].subarray(0, taken.length - at);
        taken.set(piece, at);
        at += piece.length;
        parts[first] = parts[first].subarray(piece.length);
        if (parts[first].length === 0) first++;
      }
      length -= taken.length;
      if (2 * first >= parts.length) {
        parts.splice(0, first);
        first = 0;
      }
      return taken;
    },
  };
}
