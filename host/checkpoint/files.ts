import { createHash } from "node:crypto";
import { closeSync, existsSync, openSync, readSync, statSync } from "node:fs";
import type { Use } from "../../runtime/block/resources.ts";
import { isFifo } from "../files/paths.ts";
import type { Checkpoint } from "./format.ts";

/** Reading more than this before every run would hold it up, so a larger input is known by its size and date. */
const MOST_HASHED_BYTES = 2 ** 28;
const HEAD_BYTES = 2 ** 16;

export function inputDigest(path: string): string {
  // Looking into a pipe would use its samples up. A run that reads one always starts afresh.
  if (isFifo(path)) return "a pipe";
  const stats = statSync(path, { throwIfNoEntry: false });
  // A block may declare a file that it reads only if it is there.
  if (!stats?.isFile()) return "no file";
  const { size, mtimeMs } = stats;
  return size > MOST_HASHED_BYTES ? `${size} bytes, changed at ${mtimeMs}` : digestOf(path, size).digest;
}

/** The start of what a sink has written, in its unfinished file or else in its finished one. */
export function outputHead(
  { target, partial = target }: Use,
  bytes = HEAD_BYTES,
): Checkpoint["outputs"][string] | undefined {
  const present = [partial, target].find((each) => existsSync(each) && statSync(each).isFile());
  return present === undefined ? undefined : digestOf(present, bytes);
}

function digestOf(path: string, most: number): { bytes: number; digest: string } {
  const [hash, buffer, descriptor] = [createHash("sha256"), new Uint8Array(HEAD_BYTES), openSync(path, "r")];
  let bytes = 0;
  try {
    for (let got = 1; got > 0 && bytes < most; bytes += got) {
      got = readSync(descriptor, buffer, 0, Math.min(buffer.length, most - bytes), bytes);
      hash.update(buffer.subarray(0, got));
    }
  } finally {
    closeSync(descriptor);
  }
  return { bytes, digest: hash.digest("hex") };
}
