// The files of a tar archive, with the long names and sizes of ustar, pax and GNU tar. Nothing is unpacked.
import { COPY_AGAIN, type Member, scanningMember } from "../reading/member.ts";
import { Refusal } from "../recording.ts";
import type { Stored } from "./read.ts";

const BLOCK = 512;
const MOST_HEADER_BYTES = 2 ** 20;

function textIn(bytes: Buffer, from = 0, length = bytes.length): string {
  return bytes.toString("utf8", from, from + length).split("\0")[0];
}

/** Octal digits, or from 8 GiB on a first byte of 128 and then a binary number. */
function numberIn(header: Buffer, from: number, length: number): number {
  if (header[from] !== 128) return Number(`0o0${textIn(header, from, length).trim()}`);
  return header.subarray(from + 1, from + length).reduce((sum, byte) => 256 * sum + byte, 0);
}

export function isTarHeader(header: Buffer): boolean {
  // The checksum counts its own field as spaces.
  const sum = header.subarray(0, BLOCK).reduce((sum, byte, i) => sum + (i >= 148 && i < 156 ? 32 : byte), 0);
  return header.length >= BLOCK && numberIn(header, 148, 8) === sum;
}

/** Each record is `LENGTH KEY=VALUE\n`. */
function paxRecords(bytes: Buffer): [string, string][] {
  const records: [string, string][] = [];
  for (let at = 0, length = 0; at < bytes.length; at += length) {
    length = Number.parseInt(bytes.toString("latin1", at, at + 20), 10);
    const [, key, value] = /^\d+ ([^=]*)=(.*)\n$/s.exec(bytes.toString("utf8", at, at + length)) ?? [];
    if (key === undefined) break;
    records.push([key, value]);
  }
  return records;
}

export function tarFiles(member: Member, name: string): Stored[] {
  return scanningMember(member, (read) => {
    const files: Stored[] = [];
    let coming = new Map<string, string>();
    for (let at = 0; ; ) {
      const header = read(at, BLOCK);
      if (header.every((byte) => byte === 0)) {
        // A gzip file's checksum comes last.
        if (member.packed) read(Number.MAX_SAFE_INTEGER, 0);
        return files;
      }
      if (header.length < BLOCK) throw new Refusal(`${name} is truncated in the header of a file`, COPY_AGAIN);
      const type = textIn(header, 156, 1);
      const describes = ["x", "g", "L", "K"].includes(type);
      const size = Number((describes ? undefined : coming.get("size")) ?? numberIn(header, 124, 12));
      if (!isTarHeader(header) || !Number.isSafeInteger(size) || size < 0 || (describes && size > MOST_HEADER_BYTES))
        throw new Refusal(`${name} is damaged: it has no tar header at byte ${at}`, COPY_AGAIN);
      const prefix = textIn(header, 257, 6) === "ustar" ? textIn(header, 345, 155) : "";
      const path = coming.get("path") ?? `${prefix && `${prefix}/`}${textIn(header, 0, 100)}`;
      const byte = at + BLOCK;
      if (type === "x") coming = new Map([...coming, ...paxRecords(read(byte, size))]);
      if (type === "L") coming.set("path", textIn(read(byte, size)));
      if (type === "S" || [...coming.keys()].some((key) => key.startsWith("GNU.sparse")))
        throw new Refusal(`${name} holds a sparse file`, "unpack it with tar, and name the .sigmf-meta file");
      if (size > 0 && read(byte + size - 1, 1).length === 0)
        throw new Refusal(`${name} is truncated: it ends inside ${path}`, COPY_AGAIN);
      if (["", "0", "7"].includes(type)) files.push({ name: path, member, byte, size });
      if (!describes) coming = new Map();
      at = byte + BLOCK * Math.ceil(size / BLOCK);
    }
  });
}
