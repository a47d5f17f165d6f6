import { closeSync, openSync, readSync } from "node:fs";

const CHUNK_BYTES = 2 ** 18;

/** A whole file, or an error once it has given more than `mostBytes`. A pipe or a device has no size to look up first. */
export function readAtMost(file: string, mostBytes: number): Uint8Array {
  const descriptor = openSync(file, "r");
  try {
    const chunks: Uint8Array[] = [];
    for (let total = 0; total <= mostBytes; ) {
      const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
      const bytes = readSync(descriptor, chunk);
      if (bytes === 0) return Buffer.concat(chunks, total);
      chunks.push(chunk.subarray(0, bytes));
      total += bytes;
    }
    throw new Error(`it is larger than the limit of ${mostBytes / 2 ** 20} MiB`);
  } finally {
    closeSync(descriptor);
  }
}
