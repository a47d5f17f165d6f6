import type { ItemType } from "../../../runtime/block/graph.ts";
import { type Samples, widthOf } from "../../../runtime/block/ports.ts";

/** Converts between samples and a format's bytes. Where they are the same, the result is a view of the argument. */
export interface Codec {
  /** Without `_le`. */
  format: string;
  type: ItemType;
  /** The bits that an item takes in a file. */
  itemBits: number;
  decode(bytes: Uint8Array): Samples;
  /** A last byte that is not full is padded with zeros. */
  encode(samples: Samples): Uint8Array;
}

const NUMBERS = {
  f64: "Float64",
  f32: "Float32",
  i32: "Int32",
  i16: "Int16",
  i8: "Int8",
  u32: "Uint32",
  u16: "Uint16",
  u8: "Uint8",
} as const;

/** SigMF's datatype names, and `bits`. */
export const FORMATS = [
  ...["c", "r"].flatMap((kind) =>
    Object.keys(NUMBERS).flatMap((number) =>
      (number.endsWith("8") ? [""] : ["", "_le", "_be"]).map((order) => kind + number + order),
    ),
  ),
  "bits",
];

export const DEFAULT_FORMATS = { complex: "cf32", real: "rf32", bits: "bits", paths: "rf32", targets: "rf32" } as const;

const LITTLE_ENDIAN_HOST = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;

const BITS: Codec = {
  format: "bits",
  type: "bits",
  itemBits: 1,
  decode(bytes) {
    const bits = new Uint8Array(8 * bytes.length);
    for (let i = 0; i < bits.length; i++) bits[i] = (bytes[i >> 3] >> (7 - (i & 7))) & 1;
    return bits;
  },
  encode(bits) {
    const bytes = new Uint8Array(Math.ceil(bits.length / 8));
    for (let i = 0; i < bits.length; i++) if (bits[i]) bytes[i >> 3] |= 128 >> (i & 7);
    return bytes;
  },
};

/** NumPy's bool. */
const FLAGS: Codec = {
  format: "bool",
  type: "bits",
  itemBits: 8,
  decode: (bytes) => bytes.map(Math.sign),
  encode: (bits) => Uint8Array.from(bits),
};

/** WAV's 24-bit integers, as the upper bytes of 32-bit ones. */
function codec24(format: string): Codec {
  const wide = codecOf(format.replace("24", "32"));
  return {
    format,
    type: wide.type,
    itemBits: (3 * wide.itemBits) / 4,
    decode(bytes) {
      const words = new Uint8Array((4 * bytes.length) / 3);
      for (let i = 0; i < bytes.length; i++) words[i + 1 + Math.floor(i / 3)] = bytes[i];
      return wide.decode(words);
    },
    encode: (samples) => wide.encode(samples).filter((_, i) => i % 4 > 0),
  };
}

/** `format` is one of FORMATS, or one that only a header can name: bool, ri24 or ci24. */
export function codecOf(format: string): Codec {
  if (format === "bits") return BITS;
  if (format === "bool") return FLAGS;
  if (format.endsWith("i24")) return codec24(format);
  const [number, order] = format.slice(1).split("_") as [keyof typeof NUMBERS, string?];
  const type = format.startsWith("c") ? "complex" : "real";
  const size = Number(number.slice(1)) / 8;
  const little = order !== "be";
  const shape = { format: format.replace("_le", ""), type, itemBits: 8 * size * widthOf(type) } as const;
  if (number === "f32" && little === LITTLE_ENDIAN_HOST) {
    return {
      ...shape,
      decode(bytes) {
        const { buffer, byteOffset, length } = bytes.byteOffset % size === 0 ? bytes : new Uint8Array(bytes);
        return new Float32Array(buffer, byteOffset, length / size);
      },
      encode(samples) {
        const { buffer, byteOffset, byteLength } =
          samples instanceof Float32Array ? samples : new Float32Array(samples);
        return new Uint8Array(buffer, byteOffset, byteLength);
      },
    };
  }
  const isFloat = number.startsWith("f");
  const scale = isFloat ? 1 : 2 ** (8 * size - 1);
  const offset = number.startsWith("u") ? scale : 0;
  const quantised = (value: number) => Math.max(-scale, Math.min(scale - 1, Math.round(scale * value))) + offset;
  const [get, set] = [`get${NUMBERS[number]}`, `set${NUMBERS[number]}`] as const;
  return {
    ...shape,
    decode(bytes) {
      const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
      const samples = new Float32Array(bytes.length / size);
      for (let i = 0; i < samples.length; i++) samples[i] = (view[get](size * i, little) - offset) / scale;
      return samples;
    },
    encode(samples) {
      const view = new DataView(new ArrayBuffer(size * samples.length));
      for (let i = 0; i < samples.length; i++)
        view[set](size * i, isFloat ? samples[i] : quantised(samples[i]), little);
      return new Uint8Array(view.buffer);
    },
  };
}
