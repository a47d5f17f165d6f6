// The headers and metadata around the samples in a MAT-file that a sink writes.
import type { Finding } from "../../../runtime/block/define.ts";
import type { Output } from "../raw/write.ts";
import { ELEMENT, FLAG, HEADER_BYTES, NUMBERS, type NumberType, SIGNATURE } from "./format.ts";

/** The limit on the samples' size. MATLAB cannot load a variable of 2 GiB or more, including its name and tags. */
export const MOST_BYTES = 2 ** 31 - 256;
const RATE = "fs";

export interface Shape {
  variable: string;
  type: NumberType;
  /** 2 for complex items. */
  parts: number;
  channels: number;
  logical: boolean;
  little: boolean;
  rate?: number;
}

export function checkVariable(variable: string): Finding | false {
  return (
    (variable === RATE || !/^[a-z]\w{0,62}$/i.test(variable)) && {
      param: "variable",
      message:
        variable === RATE ? `${RATE} is the sample rate's name` : `"${variable}" is no name for a MATLAB variable`,
      fix: "use a letter, then up to 62 letters, digits and underscores, such as rx",
    }
  );
}

export function shapeOf({ codec, channels, rate, variable = "x" }: Output): Shape {
  const logical = codec.type === "bits";
  const [code, order] = logical ? ["u8"] : codec.format.slice(1).split("_");
  const type = NUMBERS.find((each) => each.code === code) ?? NUMBERS[0];
  const parts = codec.type === "complex" ? 2 : 1;
  return { variable, type, parts, channels, logical, little: order !== "be", rate };
}

const padded = (bytes: number) => 8 * Math.ceil(bytes / 8);

/** The `pieces` that go around the samples, and where the real and the imaginary parts start. */
export function frameOf({ variable, type, parts, channels, logical, little, rate }: Shape, rows: number) {
  function words(...values: number[]): Buffer {
    const bytes = Buffer.alloc(4 * values.length);
    for (const [i, value] of values.entries()) bytes[little ? "writeUInt32LE" : "writeUInt32BE"](value, 4 * i);
    return bytes;
  }
  /** Up to the tag of its real parts. `rest` is the bytes from there to its end. */
  function arrayHead(name: string, flags: number, dims: number[], rest: number): Buffer {
    const fields = words(ELEMENT.uint32, 8, flags, 0, ELEMENT.int32, 8, ...dims, ELEMENT.int8, name.length);
    const text = Buffer.from(name.padEnd(padded(name.length), "\0"));
    return Buffer.concat([words(ELEMENT.matrix, fields.length + text.length + rest), fields, text]);
  }

  const title = `MATLAB 5.0 MAT-file, ${SIGNATURE}`.padEnd(HEADER_BYTES - 12).padEnd(HEADER_BYTES - 4, "\0");
  const bytes = rows * channels * type.size;
  const flags = type.class | (logical ? FLAG.logical : 0) | (parts === 2 ? FLAG.complex : 0);
  const head = Buffer.concat([
    Buffer.from(title + (little ? "\0\x01IM" : "\x01\0MI")),
    arrayHead(variable, flags, [rows, channels], parts * (8 + padded(bytes))),
  ]);
  const starts = Array.from({ length: parts }, (_, part) => head.length + 8 + part * (8 + padded(bytes)));
  const pieces: { bytes: Uint8Array; at: number }[] = [
    { bytes: head, at: 0 },
    ...starts.flatMap((start) => [
      { bytes: words(type.element, bytes), at: start - 8 },
      { bytes: Buffer.alloc(padded(bytes) - bytes), at: start + bytes },
    ]),
  ];
  if (rate) {
    const [double, value] = [NUMBERS[0], Buffer.alloc(8)];
    value[little ? "writeDoubleLE" : "writeDoubleBE"](rate);
    const scalar = Buffer.concat([arrayHead(RATE, double.class, [1, 1], 16), words(double.element, 8), value]);
    pieces.push({ bytes: scalar, at: starts[parts - 1] + padded(bytes) });
  }
  return { pieces, starts };
}
