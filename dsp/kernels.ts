import { BINARY } from "./generated/binary.ts";
import type { Kernels } from "./generated/signatures.ts";

export const PAGE_BYTES = 65536;
/** 2 GiB, so that every address is a positive 32-bit integer. */
export const MOST_PAGES = 32768;

/** Addresses in bytes. */
export interface Span {
  start: number;
  end: number;
}

interface Instance {
  /** Only this thread uses it. It is declared shared because growing it then leaves typed arrays on it valid. */
  kernelMemory: WebAssembly.Memory;
  kernels: Kernels;
  /** The parts of the memory that are not in use, in ascending order. */
  freeSpans: Span[];
  /** The arrays that were made in the memory, and their buffers: it has a new buffer object each time it grows. */
  residents: WeakSet<object>;
}

function instantiate(): Instance {
  const kernelMemory = new WebAssembly.Memory({ initial: 1, maximum: MOST_PAGES, shared: true });
  const text = atob(BINARY);
  const binary = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) binary[i] = text.charCodeAt(i);
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(binary), { env: { memory: kernelMemory } });
  // The first page holds the kernels' own constants.
  const freeSpans = [{ start: PAGE_BYTES, end: MOST_PAGES * PAGE_BYTES }];
  return { kernelMemory, kernels: exports as unknown as Kernels, freeSpans, residents: new WeakSet() };
}

// The command, the library and `chirpflow/dsp` are bundled apart, so a thread can hold several copies of this module.
// Those with the same kernels share one instance, which lets a plugin work on the engine's arrays in place.
// The number in the key must change with the shape of `Instance`.
const KEY = Symbol.for("chirpflow.kernels.1");
const scope = globalThis as { [KEY]?: Map<string, Instance> };
scope[KEY] ??= new Map();
const instance = scope[KEY].get(BINARY) ?? instantiate();
scope[KEY].set(BINARY, instance);

export const { kernelMemory, kernels, freeSpans, residents } = instance;
