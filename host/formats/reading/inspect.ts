// Planning asks for a file's type and rate many times, and cannot wait, so files are looked into synchronously.
import { accessSync, closeSync, constants, openSync, readFileSync, readSync, statSync } from "node:fs";
import { causeOf, displayPath } from "../../files/paths.ts";
import { decodeText } from "../../files/text.ts";
import { Refusal } from "../recording.ts";

export function reading<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof Refusal ? error : new Refusal(`cannot read ${displayPath(path)}: ${causeOf(error)}`);
  }
}

export function sizeOf(path: string): number {
  return reading(path, () => {
    const stats = statSync(path);
    if (stats.isDirectory()) throw new Error("it is a folder");
    if (!stats.isFile())
      throw new Refusal(`${displayPath(path)} is not a regular file`, 'to read a pipe, redirect it and use path: "-"');
    accessSync(path, constants.R_OK);
    return stats.size;
  });
}

export function textOf(path: string, mostBytes: number): string {
  const size = sizeOf(path);
  if (size > mostBytes) throw new Refusal(`${displayPath(path)} has ${size} bytes, and the limit is ${mostBytes}`);
  return reading(path, () => decodeText(readFileSync(path)));
}

/** `read` fills a buffer from a place in the file, and gives the part that the file had bytes for. */
export function peeking<T>(path: string, action: (read: (into: Buffer, at: number) => Buffer) => T): T {
  return reading(path, () => {
    const descriptor = openSync(path, "r");
    try {
      return action((into, at) => into.subarray(0, readSync(descriptor, into, 0, into.length, at)));
    } finally {
      closeSync(descriptor);
    }
  });
}

/** So many bytes from a place in a file, or fewer at its end. */
export type Bytes = (at: number, bytes: number) => Buffer;

const WINDOW_BYTES = 2 ** 16;

/** For many small reads that lie close together. */
export function scanning<T>(path: string, action: (read: Bytes) => T): T {
  return peeking(path, (read) => {
    let [window, from]: [Buffer, number] = [Buffer.alloc(0), 0];
    return action((at, bytes) => {
      if (at < from || at + bytes > from + window.length)
        [window, from] = [read(Buffer.allocUnsafe(Math.max(bytes, WINDOW_BYTES)), at), at];
      return window.subarray(at - from, at - from + bytes);
    });
  });
}

const KEPT = 16;
/** File timestamps are coarse, so a file that has just changed could change again with the same timestamp. */
const SETTLED_MILLISECONDS = 20;

/** Keeps the last few outcomes, failures too, for as long as their files stay as they are. */
export function memory<T>() {
  const kept = new Map<string, () => T>();
  return (path: string, settings: unknown, work: () => T): T => {
    const { ino, size, mtimeMs, ctimeMs } = reading(path, () => statSync(path));
    const key = JSON.stringify([path, settings, ino, size, mtimeMs, ctimeMs]);
    const settled = Math.abs(Date.now() - ctimeMs) > SETTLED_MILLISECONDS;
    const outcome = kept.get(key) ?? outcomeOf(work);
    if (settled) kept.set(key, outcome);
    if (kept.size > KEPT) kept.delete([...kept.keys()][0]);
    return outcome();
  };
}

function outcomeOf<T>(work: () => T): () => T {
  try {
    const value = work();
    return () => value;
  } catch (error) {
    return () => {
      throw error;
    };
  }
}
