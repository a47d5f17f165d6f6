import { kernelMemory, MOST_PAGES, PAGE_BYTES } from "./kernels.ts";

/** Makes zeroed arrays that the kernels can work on. */
export interface Memory {
  floats(length: number): Float32Array;
  bytes(length: number): Uint8Array;
  integers(length: number): Int32Array;
}

/** Memory that is given back all at once. Its arrays must not be used after `release`. */
export interface Arena extends Memory {
  readonly size: number;
  release(): void;
}

interface Span {
  start: number;
  end: number;
}

/** Kernels read and write whole vectors, so every array is aligned to, and followed by, this many bytes. */
const PADDING = 64;

export function paddedSize(bytes: number): number {
  return PADDING * (Math.ceil(bytes / PADDING) + 1);
}

/** In ascending order. The first page holds the kernels' own constants. */
const free: Span[] = [{ start: PAGE_BYTES, end: MOST_PAGES * PAGE_BYTES }];

/** The arrays that were made in the memory, and their buffers: it has a new buffer object each time it grows. */
const residents = new WeakSet<object>();

function take(bytes: number): Span {
  // Any other size would corrupt the list of free spans.
  if (!(bytes >= 0)) throw new RangeError("an array's length must be a number from 0 up");
  const size = paddedSize(bytes);
  const gap = free.find(({ start, end }) => end - start >= size);
  if (!gap) throw new RangeError(`a buffer of ${bytes} bytes does not fit in the kernels' 2 GiB of memory`);
  const span = { start: gap.start, end: gap.start + size };
  const present = kernelMemory.buffer.byteLength;
  if (span.end > present) kernelMemory.grow(Math.ceil((span.end - present) / PAGE_BYTES));
  gap.start = span.end;
  // New pages are zero already, and stay out of the resident memory until they are used.
  new Uint8Array(kernelMemory.buffer).fill(0, span.start, Math.min(span.end, present));
  return span;
}

function giveBack(spans: Span[]): void {
  const all = [...free.splice(0), ...spans].sort((a, b) => a.start - b.start || a.end - b.end);
  for (const span of all) {
    const last = free.at(-1);
    if (last?.end === span.start) last.end = span.end;
    else free.push(span);
  }
}

const scratches = new WeakMap<Memory, Uint8Array>();

/** At least this many bytes, for use within one kernel call. Sharing them among all such calls keeps them in the cache. */
export function scratchOf(memory: Memory, bytes: number): Uint8Array {
  const present = scratches.get(memory);
  const scratch = present && present.length >= bytes ? present : memory.bytes(bytes);
  scratches.set(memory, scratch);
  return scratch;
}

function resident<T extends ArrayBufferView>(array: T): T {
  residents.add(array).add(array.buffer);
  return array;
}

export function createArena(): Arena {
  const spans: Span[] = [];
  const place = (bytes: number) => {
    const span = take(bytes);
    spans.push(span);
    return [kernelMemory.buffer, span.start] as const;
  };
  const arena: Arena = {
    floats: (length) => resident(new Float32Array(...place(4 * length), length)),
    bytes: (length) => resident(new Uint8Array(...place(length), length)),
    integers: (length) => resident(new Int32Array(...place(4 * length), length)),
    get size() {
      return spans.reduce((sum, { start, end }) => sum + end - start, 0);
    },
    release() {
      scratches.delete(arena);
      giveBack(spans.splice(0));
    },
  };
  return arena;
}

/** Whether the kernels can reach this array. */
export function inKernelMemory(array: ArrayBufferView): boolean {
  // Reading `buffer` takes twice as long as a look-up, and only a subarray needs it.
  return residents.has(array) || residents.has(array.buffer);
}
