// Lists what a MAT-file holds, and where its numbers lie.

import { LIMITS } from "../../../runtime/load/limits.ts";
import { displayPath } from "../../files/paths.ts";
import { type Bytes, memory, scanning, sizeOf } from "../reading/inspect.ts";
import { COPY_AGAIN, type Member, scanningMember } from "../reading/member.ts";
import { Refusal } from "../recording.ts";
import { CLASS, ELEMENT, FLAG, HEADER_BYTES, NUMBERS, type NumberType, numbersIn, SIGNATURE } from "./format.ts";

/** The real or the imaginary parts of an array, column after column. */
export interface Part {
  stored: NumberType;
  byte: number;
}

export interface Numeric {
  /** As MATLAB would index it, such as `rx.samples` or `bursts{2}`. */
  name: string;
  dims: number[];
  count: number;
  type: NumberType;
  logical: boolean;
  complex: boolean;
  member: Member;
  /** Locating the imaginary parts can require decompressing the real parts, so it is done on demand. */
  parts(): Part[];
  /** Of a real scalar. */
  value?: number;
}

/** A variable that has no samples of its own, and what it is instead. */
export interface Other {
  name: string;
  is: string;
}

export interface Contents {
  little: boolean;
  /** A sink wrote it. */
  ours: boolean;
  arrays: Numeric[];
  others: Other[];
  /** The bytes at the file's end that are no whole variable. */
  spare: number;
}

const OTHER_CLASSES: Record<number, string> = { 4: "text", 5: "a sparse matrix", 16: "a function handle" };
/** A table, a string or another object of a class. Its element has no dimensions. */
const OPAQUE = 17;
/** The cells or the fields of one variable that are looked into. */
const MOST_INNER = 10_000;
const MOST_FIELD_BYTES = 2 ** 20;

const remembered = memory<Contents>();

export function contentsOf(path: string): Contents {
  return remembered(path, undefined, () =>
    scanning(path, (read) => {
      const [size, head] = [sizeOf(path), read(0, HEADER_BYTES).toString("latin1")];
      if (size < HEADER_BYTES) throw new Refusal(`${displayPath(path)} is truncated in its header`, COPY_AGAIN);
      const little = head.endsWith("IM");
      const contents: Contents = { little, ours: head.includes(SIGNATURE), arrays: [], others: [], spare: 0 };
      let at = HEADER_BYTES;
      while (at + 8 <= size) {
        const { type, byte: from, bytes } = elements(read, { path }, little).tag(at);
        const to = from + bytes;
        if (to > size || (type !== ELEMENT.matrix && type !== ELEMENT.compressed)) break;
        if (type === ELEMENT.matrix) walk(contents, { path }, read, at);
        else {
          const member: Member = { path, packed: { method: "zlib", from, to } };
          scanningMember(member, (inflate) => walk(contents, member, inflate, 0));
        }
        at = to;
      }
      return { ...contents, spare: size - at };
    }),
  );
}

function elements(read: Bytes, { path }: Member, little: boolean) {
  const damaged = (what: string) => new Refusal(`${displayPath(path)} is damaged: ${what}`, COPY_AGAIN);
  const exactly = (at: number, length: number) => {
    const bytes = length <= MOST_FIELD_BYTES ? read(at, length) : undefined;
    if (bytes?.length !== length) throw damaged("a variable ends too early");
    return bytes;
  };
  const words = (bytes: Buffer) =>
    Array.from({ length: bytes.length >> 2 }, (_, i) => bytes[little ? "readUInt32LE" : "readUInt32BE"](4 * i));
  function tag(at: number) {
    const [type, bytes] = words(exactly(at, 8));
    // A small element has its size in the upper half of its type, and up to 4 bytes in the place of its size.
    if (type >>> 16) return { type: type & 0xffff, bytes: type >>> 16, byte: at + 4, next: at + 8 };
    return { type, bytes, byte: at + 8, next: at + 8 + 8 * Math.ceil(bytes / 8) };
  }
  return {
    damaged,
    exactly,
    words,
    tag,
    part(at: number, end: number, { name, count }: Pick<Numeric, "name" | "count">) {
      const { type, bytes, byte, next } = tag(at);
      const stored = NUMBERS.find(({ element }) => element === type);
      if (!stored || bytes !== count * stored.size || byte + bytes > end)
        throw damaged(`${name} does not have the ${count} numbers of its size`);
      return { stored, byte, next };
    },
  };
}

/** Adds the variable at `start`, and all that is inside it. */
function walk({ little, arrays, others }: Contents, member: Member, read: Bytes, start: number): void {
  const { damaged, exactly, words, tag, part } = elements(read, member, little);

  /** Gives the place of the next element. */
  function visit(from: number, depth: number, given?: string): number {
    const matrix = tag(from);
    const end = matrix.byte + matrix.bytes;
    if (matrix.type !== ELEMENT.matrix) throw damaged(`${given ?? "a variable"} is not an array`);
    if (matrix.bytes === 0) return matrix.next;
    let at = matrix.byte;
    const field = () => {
      const { byte, bytes, next } = tag(at);
      at = next;
      return exactly(byte, bytes);
    };
    const [flags] = words(field());
    const kind = flags & 0xff;
    const dims = kind === OPAQUE ? [] : words(field());
    const ownName = field().toString();
    const [name, count] = [given ?? ownName, dims.reduce((product, length) => product * length, 1)];
    const type = NUMBERS.find((each) => each.class === kind);
    // MATLAB keeps its objects' data in a variable with no name.
    if (name === "") return matrix.next;
    if (type) {
      const [logical, complex] = [Boolean(flags & FLAG.logical), Boolean(flags & FLAG.complex)];
      const re = part(at, end, { name, count });
      let parts: Part[] | undefined = complex ? undefined : [re];
      const imaginary = (again: Bytes) => elements(again, member, little).part(re.next, end, { name, count });
      arrays.push({
        ...{ name, dims, count, type, logical, complex, member },
        parts: () => (parts ??= [re, scanningMember(member, imaginary)]),
        value: count === 1 && !complex ? numbersIn(exactly(re.byte, re.stored.size), re.stored, little)(0) : undefined,
      });
    } else if (kind === CLASS.cell || kind === CLASS.struct) {
      const fields = kind === CLASS.cell ? [""] : fieldNames(words(field())[0], field());
      const inner = fields.length * count;
      const container = kind === CLASS.cell ? "a cell array" : "a struct";
      const listed = inner <= MOST_INNER && depth < LIMITS.nesting;
      others.push({ name, is: listed ? container : `${container} that is too large to look into` });
      for (let i = 0; listed && i < inner; i++) {
        const index = Math.floor(i / fields.length) + 1;
        const step =
          kind === CLASS.cell ? `{${index}}` : `${count > 1 ? `(${index})` : ""}.${fields[i % fields.length]}`;
        at = visit(at, depth + 1, name + step);
      }
    } else others.push({ name, is: OTHER_CLASSES[kind] ?? "an object, such as a table" });
    return matrix.next;
  }
  visit(start, 0);
}

function fieldNames(width: number, names: Buffer): string[] {
  const length = width > 0 ? Math.floor(names.length / width) : 0;
  return Array.from({ length }, (_, i) => names.toString("utf8", i * width, (i + 1) * width).split("\0")[0]);
}
