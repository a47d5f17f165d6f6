import { BINARY } from "./generated/binary.ts";
import type { Kernels } from "./generated/signatures.ts";

export const PAGE_BYTES = 65536;
/** 2 GiB, so that every address is a positive 32-bit integer. */
export const MOST_PAGES = 32768;

/** Only this thread uses it. It is declared shared because growing it then leaves typed arrays on it valid. */
export const kernelMemory = new WebAssembly.Memory({ initial: 1, maximum: MOST_PAGES, shared: true });

const text = atob(BINARY);
const binary = new Uint8Array(text.length);
for (let i = 0; i < text.length; i++) binary[i] = text.charCodeAt(i);

export const kernels = new WebAssembly.Instance(new WebAssembly.Module(binary), { env: { memory: kernelMemory } })
  .exports as unknown as Kernels;
