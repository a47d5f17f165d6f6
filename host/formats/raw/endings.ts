import { basename } from "node:path";
import type { Finding } from "../../../runtime/block/define.ts";
import { codecOf, FORMATS } from "./codec.ts";

/** Endings that do not spell out their format. URH counts the bits of I and Q together, and PortaPack those of each. */
const NAMED: Record<string, string> = {
  cfile: "cf32",
  complex: "cf32",
  complex64: "cf32",
  complex128: "cf64",
  complex16s: "ci8",
  complex16u: "cu8",
  complex32s: "ci16",
  complex32u: "cu16",
  c8: "ci8",
  c16: "ci16",
};

/** As in `cs16` and `ci16_be`, `sc16`, `16sc` and `s16`. */
const SPELT = [
  /^(?<kind>[cr])(?<number>[fisu])(?<bits>\d+)(?<order>_[lb]e)?$/,
  /^(?<number>[fsu])(?<kind>c)(?<bits>\d+)$/,
  /^(?<bits>\d+)(?<number>[fsu])(?<kind>c)$/,
  /^(?<number>[fisu])(?<bits>\d+)$/,
];

/** The format that a raw file's ending names. */
export function formatOfEnding(path: string): string | undefined {
  const ending = /\.(\w+)$/.exec(path)?.[1].toLowerCase() ?? "";
  if (Object.hasOwn(NAMED, ending)) return NAMED[ending];
  const {
    kind = "r",
    number = "",
    bits,
    order = "",
  } = SPELT.map((form) => form.exec(ending)).find(Boolean)?.groups ?? {};
  const format = kind + number.replace("s", "i") + bits + (bits === "8" ? "" : order);
  return FORMATS.includes(format) ? codecOf(format).format : undefined;
}

/** Warns if `format` is not the one that the ending names. I and Q in turn are often kept under a real ending. */
export function contradiction(path: string, format: string, done: "read" | "written"): Finding | undefined {
  const [named, used] = [formatOfEnding(path), codecOf(format).format];
  if (!named || [named, `c${named.slice(1)}`, "bits"].includes(used)) return undefined;
  return {
    param: "format",
    message: `${basename(path)} is ${done} as ${used}, but its ending means ${named}`,
    fix: `leave format out if ${named} is meant, or else give the file the ending .${used}`,
    warning: true,
  };
}
