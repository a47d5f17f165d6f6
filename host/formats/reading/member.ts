// Reads what a file holds, compressed or not, with no more than a piece of it in memory.
import { createReadStream } from "node:fs";
import { pipeline } from "node:stream";
import { createGunzip, createInflate, createInflateRaw } from "node:zlib";
import { Inflate, Z_SYNC_FLUSH } from "pako";
import { RunError } from "../../../runtime/block/problems.ts";
import { causeOf, displayPath } from "../../files/paths.ts";
import { Refusal } from "../recording.ts";
import { type Bytes, peeking, scanning } from "./inspect.ts";
import type { OpenFile } from "./segments.ts";

/** A whole file, or a compressed stretch of one. Places in it count the bytes after inflating. */
export interface Member {
  path: string;
  packed?: Packed;
}

interface Packed {
  method: keyof typeof METHODS;
  from: number;
  to: number;
}

const METHODS = {
  zlib: { windowBits: 15, stream: createInflate },
  gzip: { windowBits: 31, stream: createGunzip },
  deflate: { windowBits: -15, stream: createInflateRaw },
};

/** Deflate's maximum compression ratio is 1,032. */
const PACKED_PIECE_BYTES = 2 ** 13;
const PIECE_BYTES = 2 ** 18;
export const COPY_AGAIN = "copy the file again";

/** Holds the inflated pieces from the last place that was asked for on. */
function createWindow() {
  const pieces: Uint8Array[] = [];
  let [start, end] = [0, 0];
  return {
    add(piece: Uint8Array): void {
      pieces.push(piece);
      end += piece.length;
    },
    lacks(at: number, length: number): boolean {
      while (pieces.length > 0 && start + pieces[0].length <= at) start += pieces.shift()?.length ?? 0;
      return end < at + length;
    },
    copy(at: number, into: Uint8Array): number {
      let [done, from] = [0, at - start];
      for (let i = 0; i < pieces.length && done < into.length; i++, from = 0) {
        const part = pieces[i].subarray(from, from + into.length - done);
        into.set(part, done);
        done += part.length;
      }
      return done;
    },
  };
}

/**
 * For planning, which cannot wait: Node's own zlib inflates synchronously only all at once. No read may begin before the
 * one before it began.
 */
export function scanningMember<T>({ path, packed }: Member, action: (read: Bytes) => T): T {
  if (!packed) return scanning(path, action);
  return peeking(path, (read) => {
    const window = createWindow();
    const begin = () =>
      Object.assign(new Inflate({ windowBits: METHODS[packed.method].windowBits }), { onData: window.add });
    let [inflater, next] = [begin(), packed.from];
    return action((at, length) => {
      while (window.lacks(at, length) && !inflater.ended) {
        const piece = read(Buffer.alloc(Math.min(PACKED_PIECE_BYTES, packed.to - next)), next);
        if (piece.length === 0)
          throw new Refusal(`${displayPath(path)} is truncated in its compressed data`, COPY_AGAIN);
        next += piece.length;
        inflater.push(piece, Z_SYNC_FLUSH);
        if (inflater.err) throw new Refusal(damaged(path, inflater.msg), COPY_AGAIN);
        // A gzip file can be several in a row.
        if (inflater.ended && packed.method === "gzip" && read(Buffer.alloc(2), next).toString("hex") === "1f8b")
          inflater = begin();
      }
      const bytes = Buffer.alloc(length);
      return bytes.subarray(0, window.copy(at, bytes));
    });
  });
}

function damaged(path: string, cause: string): string {
  return `${displayPath(path)} is damaged: its compressed data cannot be inflated (${cause})`;
}

/** For the run. With `end`, reading up to that place also verifies the checksum that follows all the data. */
export function inflated({ path, packed }: Member, end = Infinity): OpenFile | undefined {
  if (!packed) return undefined;
  const file = createReadStream(path, { start: packed.from, end: packed.to - 1 });
  const stream = pipeline(file, METHODS[packed.method].stream({ chunkSize: PIECE_BYTES }), () => {});
  const pieces: AsyncIterator<Buffer> = stream[Symbol.asyncIterator]();
  const window = createWindow();
  const next = () =>
    pieces.next().catch((error) => {
      throw new RunError(damaged(path, causeOf(error)));
    });
  return {
    async read(into, offset, length, at) {
      while (window.lacks(at, length)) {
        const { done, value } = await next();
        if (done) break;
        window.add(value);
      }
      if (at + length >= end) while (!(await next()).done);
      return { bytesRead: window.copy(at, into.subarray(offset, offset + length)) };
    },
    close: async () => void stream.destroy(),
  };
}
