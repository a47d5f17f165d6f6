// The files of a zip archive, from its central directory, also with Zip64's sizes. Nothing is unpacked.
import CRC32 from "crc-32";
import { memory, peeking, sizeOf } from "../reading/inspect.ts";
import { COPY_AGAIN, scanningMember } from "../reading/member.ts";
import { Refusal } from "../recording.ts";
import type { Stored } from "./read.ts";

/** The last record and the longest comment, after Zip64's locator. */
const MOST_TAIL_BYTES = 20 + 22 + 2 ** 16;
const [STORED, DEFLATED] = [0, 8];
const PIECE_BYTES = 2 ** 18;

export interface Zipped extends Stored {
  crc?: number;
}

export function zipFiles(path: string, name: string): Zipped[] {
  const length = sizeOf(path);
  return peeking(path, (read) => {
    const damaged = () => new Refusal(`${name} is truncated or damaged: its list of files cannot be read`, COPY_AGAIN);
    const record = (at: number, bytes: number, signature = "") => {
      if (at + bytes > length) throw damaged();
      const found = read(Buffer.alloc(bytes), at);
      if (found.toString("latin1", 0, signature.length) !== signature) throw damaged();
      return found;
    };
    const tail = read(Buffer.alloc(MOST_TAIL_BYTES), Math.max(0, length - MOST_TAIL_BYTES));
    const end = tail.lastIndexOf("PK\x05\x06", -22, "latin1");
    if (end < 0) throw damaged();
    let [count, at] = [tail.readUInt16LE(end + 10), tail.readUInt32LE(end + 16)];
    if (end >= 20 && tail.toString("latin1", end - 20, end - 16) === "PK\x06\x07") {
      const wide = record(Number(tail.readBigUInt64LE(end - 12)), 56, "PK\x06\x06");
      [count, at] = [32, 48].map((field) => Number(wide.readBigUInt64LE(field)));
    }
    const files: Zipped[] = [];
    while (files.length < count) {
      const entry = record(at, 46, "PK\x01\x02");
      const [method, nameBytes, extraBytes, commentBytes] = [10, 28, 30, 32].map((field) => entry.readUInt16LE(field));
      if (entry[8] & 1 || ![STORED, DEFLATED].includes(method))
        throw new Refusal(
          `${name} is encrypted, or not compressed with deflate`,
          "unpack it, and name the .sigmf-meta file",
        );
      const wide = wideNumbers(record(at + 46 + nameBytes, extraBytes));
      const [size, packedSize, header] = [24, 20, 42]
        .map((field) => entry.readUInt32LE(field))
        .map((value) => (value === 2 ** 32 - 1 ? (wide.shift() ?? value) : value));
      const local = record(header, 30, "PK\x03\x04");
      const from = header + 30 + local.readUInt16LE(26) + local.readUInt16LE(28);
      files.push({
        name: record(at + 46, nameBytes)
          .toString()
          .replaceAll("\\", "/"),
        member: method === STORED ? { path } : { path, packed: { method: "deflate", from, to: from + packedSize } },
        byte: method === STORED ? from : 0,
        size,
        crc: entry.readInt32LE(16),
      });
      at += 46 + nameBytes + extraBytes + commentBytes;
    }
    return files;
  });
}

function wideNumbers(extra: Buffer): number[] {
  for (let at = 0; at + 4 <= extra.length; at += 4 + extra.readUInt16LE(at + 2)) {
    if (extra.readUInt16LE(at) !== 1) continue;
    const field = extra.subarray(at + 4, at + 4 + extra.readUInt16LE(at + 2));
    return Array.from({ length: field.length >> 3 }, (_, i) => Number(field.readBigUInt64LE(8 * i)));
  }
  return [];
}

const remembered = memory<void>();

/** A zip archive keeps each file's checksum apart from its data. */
export function verify({ name, member, byte, size, crc }: Zipped): void {
  if (crc === undefined) return;
  remembered(member.path, name, () =>
    scanningMember(member, (read) => {
      let found = 0;
      for (let done = 0; done < size; done += PIECE_BYTES) {
        const piece = read(byte + done, Math.min(PIECE_BYTES, size - done));
        if (piece.length === 0) throw new Refusal(`${name} is truncated`, COPY_AGAIN);
        found = CRC32.buf(piece, found);
      }
      if (found !== crc) throw new Refusal(`${name} is damaged: its CRC-32 is wrong`, COPY_AGAIN);
    }),
  );
}
