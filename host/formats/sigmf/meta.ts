// SigMF 1.2. Only the fields that decide how samples are read are checked; all others may hold anything.

import { isRecord, type Json } from "../../../runtime/block/json.ts";
import { show } from "../../../runtime/block/problems.ts";
import { displayPath } from "../../files/paths.ts";
import { FORMATS } from "../raw/codec.ts";
import { memory, textOf } from "../reading/inspect.ts";
import { Refusal } from "../recording.ts";
import { NAMESPACE } from "./fields.ts";
import { type Exact, type Fields, mapLeaves, parseExact } from "./json.ts";

/** A capture or an annotation. */
export interface Entry {
  /** From the file's first sample. */
  start: number;
  /** An annotation's samples, or the bytes of a capture's header. */
  size?: number;
  /** All its other fields. */
  fields: Fields;
}

export interface Meta {
  /** The name of the samples' file, if it is not the usual one. */
  dataset?: string;
  format: string;
  channels: number;
  rate?: number;
  trailingBytes: number;
  sha512?: string;
  /** Both in the order of their starts. */
  captures: Entry[];
  annotations: Entry[];
  /** The version of each extension, by name. */
  versions: Map<string, string>;
  warnings: string[];
}

export const MOST_META_BYTES = 2 ** 27;
/** Stands in for core:sample_rate where the schema does not allow the value. */
export const OWN_RATE = `${NAMESPACE}:sample_rate`;
const remembered = memory<Meta>();

export function metaOf(path: string): Meta {
  return remembered(path, undefined, () => parseMeta(textOf(path, MOST_META_BYTES), displayPath(path)));
}

/** A field that has not the kind of value that it must have. */
class WrongField extends Refusal {}

function wrong(what: string, wanted: string, value: Exact | undefined, fix?: string): never {
  const shown = () =>
    show(mapLeaves(value ?? null, (leaf) => (typeof leaf === "bigint" ? Number(leaf) : leaf)) as Json);
  const fault = value === undefined ? `is missing, and must be ${wanted}` : `must be ${wanted}, not ${shown()}`;
  throw new WrongField(`${what} ${fault}`, fix);
}

function record(value: Exact | undefined, what: string): Fields {
  return isRecord(value) ? (value as Fields) : wrong(what, "an object", value);
}

function whole(value: Exact | undefined, what: string, least = 0): bigint {
  const fits = (typeof value === "bigint" || Number.isInteger(value)) && Number(value) >= least;
  return fits && Number(value) <= 2 ** 64
    ? BigInt(value as number | bigint)
    : wrong(what, `an integer from ${least} to 2^64`, value);
}

export function parseMeta(text: string, name: string): Meta {
  const warnings: string[] = [];
  const top = record(parseExact(text, name, warnings), `in ${name}, the whole text`);
  const global = record(top.global, `in ${name}, global`);
  const core = (key: string) => global[`core:${key}`] ?? undefined;
  const at = (key: string) => `in ${name}, core:${key}`;
  const [datatype, sha512, dataset] = ["datatype", "sha512", "dataset"].map(core);
  const rate = core("sample_rate") ?? global[OWN_RATE] ?? undefined;

  const format = typeof datatype === "string" ? datatype.toLowerCase().replace(/(?<=8)_[lb]e$/, "") : "";
  if (format === "bits" || !FORMATS.includes(format)) wrong(at("datatype"), "one such as cf32_le or ru8", datatype);
  if (
    rate !== undefined &&
    !(["number", "bigint"].includes(typeof rate) && Number(rate) > 0 && Number(rate) < Infinity)
  )
    wrong(at("sample_rate"), "a number above 0", rate, "remove it if the rate is not known");
  if (sha512 !== undefined && !(typeof sha512 === "string" && /^[\da-f]{128}$/i.test(sha512)))
    wrong(at("sha512"), "128 hexadecimal digits", sha512, "remove it to read the samples unchecked");
  if (dataset !== undefined && !(typeof dataset === "string" && /^[^/\\\0]+$/.test(dataset)))
    wrong(at("dataset"), "the name of a file in the same folder", dataset);
  if (core("metadata_only") === true && dataset === undefined)
    throw new Refusal(`${name} comes without samples: it has core:metadata_only`);
  const placed = placedEntries(top, whole(core("offset") ?? 0, at("offset")), name, warnings);
  if (core("header_bytes"))
    warnings.push(`${at("header_bytes")} belongs in a capture, so the header is read as samples`);
  return {
    dataset: dataset as string | undefined,
    format,
    channels: Number(whole(core("num_channels") ?? 1, at("num_channels"), 1)),
    rate: rate === undefined ? undefined : Number(rate),
    trailingBytes: Number(whole(core("trailing_bytes") ?? 0, at("trailing_bytes"))),
    sha512: (sha512 as string | undefined)?.toLowerCase(),
    versions: versionsOf(core("extensions"), name),
    ...placed,
    warnings,
  };
}

/** An entry that has no proper place is left out with a warning, unless it tells where samples lie. */
function listed(top: Fields, list: "captures" | "annotations", offset: bigint, name: string, warnings: string[]) {
  const sizeKey = list === "captures" ? "core:header_bytes" : "core:sample_count";
  const given = top[list] ?? [];
  const faults: string[] = [];
  const entries = (Array.isArray(given) ? given : wrong(`in ${name}, ${list}`, "a list", given)).flatMap((each, i) => {
    const of = (key: string) => `in ${name}, ${key} of ${list}[${i}]`;
    try {
      const entry = record(each, `in ${name}, ${list}[${i}]`);
      const { "core:sample_start": start, [sizeKey]: size = null, ...fields } = entry;
      const opening = list === "captures" && i === 0;
      if (!opening && Object.keys(entry).length === 0) return [];
      return {
        start: whole(opening ? (start ?? offset) : start, of("core:sample_start")),
        size: size === null ? undefined : Number(whole(size, of(sizeKey))),
        fields,
      };
    } catch (error) {
      if (!(error instanceof WrongField) || (list === "captures" && isRecord(each) && each[sizeKey])) throw error;
      faults.push(error.finding.message);
      return [];
    }
  });
  if (faults.length > 0)
    warnings.push(`${faults[0]}, so it is left out${faults.length > 1 ? `, as are ${faults.length - 1} more` : ""}`);
  return entries.sort((a, b) => Number(a.start - b.start));
}

/**
 * SigMF says both that every index counts from core:offset and that a capture's is relative to the file. So captures
 * that begin before the offset count from the file's start, and annotations may then do the same.
 */
function placedEntries(top: Fields, offset: bigint, name: string, warnings: string[]) {
  const captures = listed(top, "captures", offset, name, warnings);
  const annotations = listed(top, "annotations", offset, name, warnings);
  const early = (entries: typeof captures) => entries[0]?.start < offset;
  const from = (first: bigint, entries: typeof captures): Entry[] =>
    entries.map((entry) => ({ ...entry, start: Number(entry.start - first) }));
  const relative = early(captures) && early(annotations);
  if (relative)
    warnings.push(`${name} has annotations before its core:offset, so all are counted from the file's first sample`);
  return {
    captures: from(early(captures) ? 0n : offset, captures),
    annotations: from(relative ? 0n : offset, annotations),
  };
}

/** Refuses an extension that a reader must know. */
function versionsOf(extensions: Exact | undefined, name: string): Map<string, string> {
  // Before SigMF 1.0 they were an object of versions.
  const list = isRecord(extensions)
    ? Object.entries(extensions).map(([name, version]) => ({ name, version }))
    : extensions;
  const versions = new Map<string, string>();
  for (const each of (Array.isArray(list) ? list : []) as unknown[]) {
    if (!isRecord(each)) continue;
    const extension = typeof each.name === "string" ? each.name : "";
    if (each.optional === false) {
      throw new Refusal(
        `${name} needs the extension ${show(extension)}, which chirpflow does not know`,
        'if the samples can be read without it, set its "optional" to true',
      );
    }
    if (["string", "number"].includes(typeof each.version)) versions.set(extension, String(each.version));
  }
  return versions;
}
