// What lets the public functions take any array: the checks of their arguments, and copies into the kernels' memory.
import { type Arena, createArena, inKernelMemory, paddedSize } from "./memory.ts";

type Operand = Float32Array | Uint8Array;

/** Unlike `instanceof`, this also knows the arrays of another realm, such as a test runner's. */
function classOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice("[object ".length, -1);
}

// `who` is the function that was called, and `name` its parameter.

export function checkFloats(who: string, name: string, x: Float32Array, length?: number): void {
  if (!(x instanceof Float32Array)) checkClass(who, name, x, "Float32Array");
  if (length !== undefined && x.length !== length) throw wrongLength(who, name, x, length);
}

export function checkBits(who: string, name: string, bits: Uint8Array, length?: number): void {
  if (!(bits instanceof Uint8Array)) checkClass(who, name, bits, "Uint8Array");
  if (length !== undefined && bits.length !== length) throw wrongLength(who, name, bits, length);
}

export function checkComplex(who: string, name: string, x: Float32Array): void {
  checkFloats(who, name, x);
  if (x.length % 2 !== 0) throw new RangeError(`${who}: ${name} must hold re, im pairs, but its length is ${x.length}`);
}

export function checkNumber(who: string, name: string, value: number): void {
  if (typeof value !== "number") throw new TypeError(`${who}: ${name} must be a number, not ${classOf(value)}`);
}

export function checkRange(who: string, name: string, value: number, holds: boolean, wanted: string): void {
  checkNumber(who, name, value);
  if (!holds || !Number.isFinite(value)) throw new RangeError(`${who}: ${name} must be ${wanted}, not ${value}`);
}

export function checkCount(who: string, name: string, value: number): void {
  checkRange(who, name, value, Number.isInteger(value) && value >= 1, "an integer from 1 up");
}

function checkClass(who: string, name: string, value: unknown, wanted: string): void {
  if (classOf(value) !== wanted) throw new TypeError(`${who}: ${name} must be a ${wanted}, not ${classOf(value)}`);
}

function wrongLength(who: string, name: string, { length }: Operand, wanted: number): RangeError {
  return new RangeError(`${who}: ${name} must have length ${wanted}, not ${length}`);
}

/** The start of an array, or the array itself if it is no longer than that. */
export function head(x: Float32Array, length: number): Float32Array {
  return x.length <= length ? x : x.subarray(0, length);
}

/** If both lie in one buffer: whether `out` overlaps x without being the very same elements. */
export function clashes(x: Operand, out: Operand): boolean {
  const ahead = out.byteOffset - x.byteOffset;
  if (ahead === 0) return x.BYTES_PER_ELEMENT !== out.BYTES_PER_ELEMENT;
  return ahead < x.byteLength && -ahead < out.byteLength;
}

/** Whether a kernel can read x where it is, while it writes an `out` that is in the kernels' memory. */
export function isReadable(x: Operand, out: Operand): boolean {
  return x === out || (inKernelMemory(x) && !clashes(x, out));
}

/** Stand-ins that fit in this many bytes share one buffer, since allocating would take longer than the work on them. */
const SHARED_BYTES = 2 ** 18;
let shared: { buffer: ArrayBufferLike; start: number } | undefined;

function sharedStandIn({ BYTES_PER_ELEMENT, length }: Operand, offset: number): Operand {
  if (!shared) {
    const { buffer, byteOffset } = createArena().bytes(SHARED_BYTES);
    shared = { buffer, start: byteOffset };
  }
  const place = [shared.buffer, shared.start + offset, length] as const;
  return BYTES_PER_ELEMENT === 1 ? new Uint8Array(...place) : new Float32Array(...place);
}

/**
 * Gives `run` stand-ins for the arrays that a kernel cannot use, in the same order. With `writes`, the last array is
 * the output: it gets a stand-in if it is outside the kernels' memory or clashes with an input. `run` must not
 * call this again.
 */
export function staged<const T extends Operand[], R>(arrays: T, writes: boolean, run: (...arrays: T) => R): R {
  let arena: Arena | undefined;
  let used = 0;
  function like(x: Operand): Operand {
    const offset = used;
    used += paddedSize(x.byteLength);
    if (used <= SHARED_BYTES) return sharedStandIn(x, offset);
    arena ??= createArena();
    return x.BYTES_PER_ELEMENT === 1 ? arena.bytes(x.length) : arena.floats(x.length);
  }
  try {
    const inputs = arrays.slice(0, writes ? -1 : undefined).map((x) => {
      if (inKernelMemory(x)) return x;
      const copy = like(x);
      copy.set(x);
      return copy;
    });
    if (!writes) return run(...(inputs as T));
    const out = arrays[inputs.length];
    const target = inKernelMemory(out) && inputs.every((x) => isReadable(x, out)) ? out : like(out);
    const result = run(...(inputs.concat([target]) as T));
    if (target !== out) out.set(target);
    return result;
  } finally {
    arena?.release();
  }
}
