import { dirname, join } from "node:path";
import { displayPath } from "../../files/paths.ts";
import { excerptsOf, implausibility, looksLikeFloats } from "../detect/plausible.ts";
import { sigmfPaths } from "../kinds.ts";
import { codecOf } from "../raw/codec.ts";
import { memory, sizeOf } from "../reading/inspect.ts";
import { inflated, type Member, scanningMember } from "../reading/member.ts";
import { type Interleaving, openReader, type Segment, strideOf } from "../reading/segments.ts";
import { agreedChannel, type Recording, Refusal, type Request } from "../recording.ts";
import { sha512Of } from "./checksum.ts";
import { type Entry, type Meta, metaOf } from "./meta.ts";
import { tagsOf } from "./tags.ts";

/** Where a file's bytes lie: in a file of their own, or in an archive. */
export interface Stored {
  name: string;
  member: Member;
  byte: number;
  size: number;
}

const remembered = memory<Recording>();

/** The path of the samples that the metadata at `path` describes. */
export function datasetOf(path: string): string {
  const { dataset } = metaOf(path);
  return dataset === undefined ? sigmfPaths(path).data : join(dirname(path), dataset);
}

export function sigmfRecording(request: Request): Recording {
  const { meta } = sigmfPaths(request.path);
  const path = datasetOf(meta);
  const data = { name: displayPath(path), member: { path }, byte: 0, size: sizeOf(path) };
  return describedBy(metaOf(meta), displayPath(meta), data, request);
}

export function describedBy(meta: Meta, metaName: string, data: Stored, request: Request): Recording {
  agreedChannel(request, metaName, meta.format, meta.channels);
  const { channel } = request;
  return remembered(data.member.path, [serialOf(meta), channel], () => describe(meta, metaName, data, channel));
}

const PACKED_BYTES_JUDGED = 2 ** 20;

function datatypeDoubt(name: string, metaName: string, bytes: Buffer, format: string) {
  const setting = (other: string) => `"core:datatype": "${other.replace(/f\d+$/, "$&_le")}" in ${metaName}`;
  if (!looksLikeFloats(bytes, format)) return implausibility(name, bytes, format, setting);
  return {
    message: `${name} is read as ${format}, as ${metaName} says, but it seems to hold floats`,
    fix: `give ${setting(`${format[0]}f32`)}`,
  };
}

const serials = new WeakMap<Meta, number>();
let lastSerial = 0;

/** Stands for metadata in a key, however many annotations it has. */
function serialOf(meta: Meta): number {
  if (!serials.has(meta)) serials.set(meta, ++lastSerial);
  return serials.get(meta) ?? 0;
}

function describe(meta: Meta, metaName: string, { name, member, byte, size }: Stored, channel?: number): Recording {
  const { rate, sha512, captures, annotations, channels } = meta;
  const layout = { codec: codecOf(meta.format), channels, channel: channel ?? 0 };
  const { segments, items, spare } = segmentsOf(captures, size - meta.trailingBytes, layout, name);
  const reach = [
    ...captures.map(({ start }) => start),
    ...annotations.map(({ start, size = 0 }) => start + size),
  ].reduce((most, end) => Math.max(most, end), 0);
  const short = reach > items && `it has ${items} samples, and ${metaName} describes ${reach}`;
  const cut = spare > 0 && `it ends inside a ${meta.format} sample, and the ${spare} bytes of that are not read`;
  if (sha512 !== undefined && sha512Of(member, byte, size) !== sha512) {
    throw new Refusal(
      short || cut
        ? `${name} is truncated: ${short || cut}, and the checksum is wrong`
        : `${name} has the wrong checksum: its SHA-512 is not the core:sha512 of ${metaName}`,
      "copy the recording again, or remove core:sha512 to read it as it is",
    );
  }
  const first = segments[Math.min(1, segments.length - 1)];
  const [from, to] = first.item === 0 ? [first.byte, segments[2]?.item ?? items] : [0, first.item];
  // Headers between captures are no samples, and compressed data is not inflated whole for this.
  const judged = Math.min(to * strideOf(layout), member.packed ? PACKED_BYTES_JUDGED : Infinity);
  const bytes = scanningMember(member, (read) => excerptsOf((at, length) => read(byte + from + at, length), judged));
  const warnings = [
    datatypeDoubt(name, metaName, bytes, layout.codec.format),
    ...meta.warnings.map((message) => ({ message })),
    short && { message: sha512 === undefined ? `${name} may be truncated: ${short}` : `${name} is short: ${short}` },
    cut && {
      message: `${name} may be truncated: ${cut}`,
      fix: "copy the recording again, or check core:datatype and core:num_channels",
    },
    channels > 1 &&
      channel === undefined && {
        message: `${name} has ${channels} channels, and only the first is read`,
        fix: "give channel: 0 to confirm that, and read each other one with a source of its own",
      },
  ];
  const within = segments.map((segment) => ({ ...segment, byte: byte + segment.byte }));
  return {
    type: layout.codec.type,
    rate,
    tags: tagsOf(captures, annotations, items, meta.versions),
    warnings: warnings.flatMap((warning) => (warning ? [{ ...warning, param: "path" }] : [])),
    open: (start) => openReader({ ...layout, path: member.path, items, segments: within }, start, inflated(member)),
  };
}

/** `end` is the byte at which the samples end. A capture that would begin past it is passed over. */
function segmentsOf(captures: Entry[], end: number, layout: Interleaving, name: string) {
  const stride = strideOf(layout);
  const segments: Segment[] = [{ item: 0, byte: 0 }];
  let [last] = segments;
  for (const { start, size: header } of captures) {
    const byte = last.byte + (start - last.item) * stride;
    if (!header || (byte >= end && start > 0)) continue;
    last = { item: start, byte: byte + header };
    segments.push(last);
  }
  if (last.byte > end)
    throw new Refusal(
      `${name} is truncated: it is ${last.byte - end} bytes too short for its headers and trailing bytes`,
    );
  return { segments, items: last.item + Math.floor((end - last.byte) / stride), spare: (end - last.byte) % stride };
}
