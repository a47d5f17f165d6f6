// MATLAB's Level 5 MAT-file, which `save -v6` and `save -v7` write: a header, and then one element for each variable.
// An element is a tag with its type and size, and then its data, padded to 8 bytes.
import { Refusal } from "../recording.ts";

export const HEADER_BYTES = 128;
/** In the header of the files that a sink writes. */
export const SIGNATURE = "written by chirpflow";

export const ELEMENT = { int8: 1, int32: 5, uint32: 6, matrix: 14, compressed: 15 };
export const CLASS = { cell: 1, struct: 2 };
export const FLAG = { logical: 0x200, complex: 0x800 };

/** `class` numbers an array's kind, and `element` the way that its numbers are stored, which may be narrower. */
export const NUMBERS = [
  { code: "f64", name: "double", class: 6, element: 9, size: 8, view: "Float64" },
  { code: "f32", name: "single", class: 7, element: 7, size: 4, view: "Float32" },
  { code: "i8", name: "int8", class: 8, element: 1, size: 1, view: "Int8" },
  { code: "u8", name: "uint8", class: 9, element: 2, size: 1, view: "Uint8" },
  { code: "i16", name: "int16", class: 10, element: 3, size: 2, view: "Int16" },
  { code: "u16", name: "uint16", class: 11, element: 4, size: 2, view: "Uint16" },
  { code: "i32", name: "int32", class: 12, element: 5, size: 4, view: "Int32" },
  { code: "u32", name: "uint32", class: 13, element: 6, size: 4, view: "Uint32" },
  { code: "i64", name: "int64", class: 14, element: 12, size: 8, view: "BigInt64" },
  { code: "u64", name: "uint64", class: 15, element: 13, size: 8, view: "BigUint64" },
] as const;

export type NumberType = (typeof NUMBERS)[number];

/** Gives the number at each index of `bytes`. */
export function numbersIn(bytes: Uint8Array, { size, view }: NumberType, little: boolean): (index: number) => number {
  const data = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const get = data[`get${view}`].bind(data);
  return (index) => Number(get(size * index, little));
}

type Version = "5" | keyof typeof REFUSED;

const REFUSED = {
  "7.3": "a MAT-file of version 7.3, which is HDF5",
  "4": "a MAT-file of version 4",
  hdf5: "an HDF5 file",
  text: "in Octave's text format",
  binary: "in Octave's binary format",
  gzip: "compressed with gzip",
};

/** By a file's first HEADER_BYTES. Undefined if neither MATLAB nor Octave saves such a file. */
export function versionOf(head: Buffer): Version | undefined {
  const text = head.toString("latin1", 0, HEADER_BYTES);
  const mark = text.slice(124);
  if (mark === "\0\x01IM" || mark === "\x01\0MI") return "5";
  if (mark === "\0\x02IM" || mark === "\x02\0MI" || text.startsWith("MATLAB 7.3")) return "7.3";
  if (text.startsWith("MATLAB 5.0")) return "5";
  if (text.startsWith("\x89HDF")) return "hdf5";
  if (/^[#%] (Created by Octave|name: )/.test(text)) return "text";
  if (text.startsWith("Octave-1-")) return "binary";
  if (text.startsWith("\x1f\x8b\x08")) return "gzip";
  return isVersion4(head) ? "4" : undefined;
}

/** It begins with five integers, which are a type, the rows, the columns, a flag and the length of the name that follows. */
function isVersion4(head: Buffer): boolean {
  if (head.length < 22) return false;
  return (["readUInt32LE", "readUInt32BE"] as const).some((read) => {
    const [type, complex, length] = [0, 12, 16].map((at) => head[read](at));
    return type < 5000 && complex < 2 && length < 65 && /^[a-z]\w*\0$/i.test(head.toString("latin1", 20, 20 + length));
  });
}

export function refusalOf(version: Exclude<Version, "5">, name: string): Refusal {
  return new Refusal(
    `${name} is ${REFUSED[version]}, and only MAT-files of versions 5 to 7 are read`,
    "in MATLAB or Octave, run s = load('old.mat'); save('new.mat', '-v7', '-struct', 's')",
  );
}
