// What a file's first bytes show that it is, whatever its name.
import { decodeText } from "../../files/text.ts";
import { isMetaHeader } from "../gnuradio/header.ts";
import type { Kind } from "../kinds.ts";
import { SIGNATURE } from "../wav/chunks.ts";

export const HEAD_BYTES = 4096;

export interface Content {
  /** Completes "the file holds …". */
  what: string;
  /** The reader for it, if there is one. */
  kind?: Kind | "gnuradio";
  /** None of its bytes are samples, so no `format` makes sense of it. */
  packed?: boolean;
  /** How to turn the file `from` into a readable one, `to`. */
  fix?(from: string, to: string): string;
}

const unpacked = (what: string, program: string): Content => ({
  what: `data compressed with ${what}`,
  packed: true,
  fix: (from, to) =>
    to === "-"
      ? `pipe it through ${program} -dc`
      : `unpack it, as with ${program} -dc < ${from} > ${to}, and read that`,
});

const archive = (what: string, packed: boolean): Content => ({
  what,
  packed,
  fix: () => "unpack it, and read one of the files in it",
});

const audio = (what: string, type: string, packed = false): Content => ({
  what: `audio in the ${what} format`,
  packed,
  fix: (from, to) => `convert it, as with sox -t ${type} ${from} -L ${to === "-" ? "-t wav -" : `${to}.wav`}`,
});

/** Each is matched against the bytes in hexadecimal or as text, and fixes at least 27 bits. */
const BINARY: [RegExp, Content][] = [
  [/^1f8b08[01].{9}0[024]/, unpacked("gzip", "gzip")],
  [/^425a683[1-9]314159265359/, unpacked("bzip2", "bzip2")],
  [/^fd377a585a00/, unpacked("xz", "xz")],
  [/^28b52ffd/, unpacked("Zstandard", "zstd")],
  [/^04224d18[4-7]/, unpacked("LZ4", "lz4")],
  [/^504b0304..00/, archive("a ZIP archive, such as an .npz", true)],
  [/^377abcaf271c/, archive("a 7-Zip archive", true)],
  [/^.{514}7573746172/, { what: "a tar archive", fix: () => "unpack it, or give a SigMF archive the ending .sigmf" }],
  [/^934e554d5059/, { what: "a NumPy array", kind: "npy" }],
  [/^894844460d0a1a0a/, { what: "HDF5 data", fix: () => "load the array, and save it with numpy.save" }],
  [/^664c6143[08]00000/, audio("FLAC", "flac", true)],
  [/^4f67675300/, audio("Ogg", "ogg", true)],
  [/^2e736e640000/, audio("Sun", "au")],
  [/^464f524d.{8}414946/, audio("AIFF", "aiff")],
  [/^726966662e91cf11/, audio("Wave64", "w64")],
  [/^52494658.{8}57415645/, audio("big-endian WAV", "wav")],
];

export function contentOf(bytes: Buffer): Content | undefined {
  const head = bytes.subarray(0, HEAD_BYTES);
  const [hex, text] = [head.toString("hex", 0, 300), head.toString("latin1", 0, 128)];
  if (SIGNATURE.test(text)) return { what: "a WAV recording", kind: "wav" };
  if (/^MATLAB \d\.\d MAT-file/.test(text)) return { what: "MATLAB variables", kind: "mat" };
  if (isMetaHeader(head)) return { what: "GNU Radio's metadata", kind: "gnuradio" };
  return BINARY.find(([magic]) => magic.test(hex))?.[1] ?? (isText(head) ? { what: "text", kind: "csv" } : undefined);
}

const NUMBERS_IN_A_ROW = /^[\s[(]*([-+]?\d+(\.\d*)?(e[-+]?\d+)?[ij]?[\s,;()[\]]+){3}/i;

/** Samples that stay among the printable codes have no lines, nor numbers in a row. */
function isText(head: Buffer): boolean {
  // The head may end inside a character.
  const text = [0, 1, 2, 3].map((cut) => decoded(head.subarray(0, HEAD_BYTES - cut))).find(Boolean) ?? "";
  const plain = text.match(/[\t\n -~]/g)?.length ?? 0;
  if (text.length < 8 || plain < 0.8 * text.length) return false;
  if (NUMBERS_IN_A_ROW.test(text)) return true;
  return (
    text.includes("\n") &&
    (/\d\.\d/.test(text) || (/^[-\d\s,;]+$/.test(text) && /\d/.test(text)) || new Set(text).size > 8)
  );
}

function decoded(bytes: Buffer): string | undefined {
  try {
    return decodeText(bytes);
  } catch {
    return undefined;
  }
}
