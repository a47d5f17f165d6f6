// The header of numpy.lib.format: a magic string, a version, a length, and a Python dict as text.
import { show } from "../../../runtime/block/problems.ts";
import { peeking } from "../reading/inspect.ts";
import { Refusal } from "../recording.ts";

export interface Header {
  format: string;
  shape: number[];
  fortran: boolean;
  /** Where the items begin. */
  byte: number;
}

const MAGIC = "\x93NUMPY";
const MOST_HEADER_BYTES = 2 ** 16;
/** Room for any shape, so that the header can be written last. NumPy wants a multiple of 64. */
export const HEADER_BYTES = 128;

export function readHeader(path: string, name: string): Header {
  const head = peeking(path, (read) => read(Buffer.alloc(MOST_HEADER_BYTES), 0));
  const truncated = () => new Refusal(`${name} is truncated in its header`, "copy the file again");
  if (!MAGIC.startsWith(head.toString("latin1", 0, MAGIC.length)))
    throw new Refusal(`${name} is not a NumPy array`, "save it with numpy.save; a pickle or an .npz is not read");
  if (head.length < 12) throw truncated();
  if (![1, 2, 3].includes(head[6]))
    throw new Refusal(`${name} has version ${head[6]}.${head[7]} of the .npy format, and only 1 to 3 are known`);
  const [from, length] = head[6] === 1 ? [10, head.readUInt16LE(8)] : [12, head.readUInt32LE(8)];
  if (from + length > head.length && head.length < MOST_HEADER_BYTES) throw truncated();
  const text = head.toString("latin1", from, from + length);
  const field = (key: string, value: RegExp) => {
    const found = new RegExp(`['"]${key}['"] *: *(?:${value.source})`).exec(text);
    if (!found) throw new Refusal(`${name} is damaged: its header has no valid ${key}`);
    return found[1];
  };
  return {
    format: formatOf(field("descr", /['"]([^'"]*)['"]|\[/), name),
    shape: (field("shape", /\(([\d, L]*)\)/).match(/\d+/g) ?? []).map(Number),
    fortran: field("fortran_order", /(True|False)/) === "True",
    byte: from + length,
  };
}

function formatOf(descr: string | undefined, name: string): string {
  const fix = "save x.astype(numpy.complex64), or numpy.float32 for real numbers";
  if (descr === undefined) throw new Refusal(`${name} is an array of records`, `take one field, and ${fix}`);
  if (descr.includes("O")) throw new Refusal(`${name} holds pickled Python objects, which are never loaded`, fix);
  const [, order, code] = /^([<>|=]?)(f[48]|c8|c16|[iu][124]|b1)$/.exec(descr) ?? [];
  if (!code) throw new Refusal(`${name} has the dtype ${show(descr)}, which is no sample format`, fix);
  if (code === "b1") return "bool";
  const bits = 8 * Number(code.slice(1));
  const format = code[0] === "c" ? `cf${bits / 2}` : `r${code[0]}${bits}`;
  return order === ">" && bits > 8 ? `${format}_be` : format;
}

/** `format` is bool, real, or complex with floats. */
export function headerOf(format: string, shape: number[]): Buffer {
  const bytes = Number.parseInt(format.slice(2), 10) / 8;
  const order = bytes === 1 ? "|" : format.endsWith("_be") ? ">" : "<";
  const descr = format === "bool" ? "|b1" : order + (format[0] === "c" ? `c${2 * bytes}` : format[1] + bytes);
  const dict = `{'descr': '${descr}', 'fortran_order': False, 'shape': (${shape.join(", ")}${shape.length === 1 ? "," : ""}), }`;
  const length = String.fromCharCode(HEADER_BYTES - 10, 0);
  return Buffer.from(`${`${MAGIC}\x01\x00${length}${dict}`.padEnd(HEADER_BYTES - 1)}\n`, "latin1");
}
