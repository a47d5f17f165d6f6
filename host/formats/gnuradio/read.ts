import { statSync } from "node:fs";
import { displayPath } from "../../files/paths.ts";
import { codecOf } from "../raw/codec.ts";
import { interleavingOf, rawRecording } from "../raw/read.ts";
import { type Bytes, memory, scanning, sizeOf } from "../reading/inspect.ts";
import { droppedText, joinSpans, openReader, type Span, strideOf } from "../reading/segments.ts";
import { type Recording, Refusal, type Request, unusedRate } from "../recording.ts";
import { beginsHeader, HEADER_BYTES, type MetaHeader, metaHeader } from "./header.ts";

const remembered = memory<ReturnType<typeof segmentsIn>>();

/** A file of GNU Radio's File Meta Sink, with a header before each segment. */
export function inlineRecording(request: Request): Recording {
  const { path } = request;
  const [name, size] = [displayPath(path), sizeOf(path)];
  if (/\.hdr$/i.test(path))
    throw new Refusal(`${name} holds GNU Radio's detached headers, and no samples`, `read ${name.slice(0, -4)}`);
  const { first, spans, mended } = remembered(path, name, () => scanning(path, (read) => segmentsIn(read, size, name)));
  const { format, warnings } = chosenFormat(request, first, name);
  const layout = interleavingOf({ ...request, format });
  const { segments, items, dropped } = joinSpans(spans, strideOf(layout));
  const messages = [...mended, ...(dropped > 0 ? [droppedText(name, dropped)] : [])];
  return {
    type: layout.codec.type,
    rate: first.rate,
    warnings: [...warnings, ...messages.map((message) => ({ message, param: "path" }))],
    open: (start) => openReader({ ...layout, path, items, segments }, start),
  };
}

function segmentsIn(read: Bytes, size: number, name: string) {
  const first = metaHeader(read(0, HEADER_BYTES));
  if (!first) throw new Refusal(`${name} is damaged in its first header`);
  const [spans, mended] = [[] as Span[], new Set<string>()];
  let at = 0;
  for (let header: MetaHeader | undefined = first; header; header = metaHeader(read(at, HEADER_BYTES))) {
    if (header.format !== first.format) break;
    if (header.rate !== first.rate) mended.add(`the sample rate of ${name} changes, and only its first one is used`);
    const byte = Math.min(size, at + header.headerBytes);
    const open = header.bytes === 0 && byte < size && !beginsHeader(read(byte, 3));
    const bytes = open ? size - byte : Math.min(header.bytes, size - byte);
    if (open) mended.add(`the last header of ${name} gives no length, so it is read to its end`);
    else if (bytes < header.bytes) mended.add(`${name} is truncated, and is read as far as it goes`);
    spans.push({ byte, bytes });
    at = byte + bytes;
  }
  if (at < size) mended.add(`the last ${size - at} bytes of ${name} are not samples of its format, and are not read`);
  return { first, spans, mended };
}

/** The sink writes down whatever type it is told, so `format` may overrule it. */
function chosenFormat({ format }: Request, header: MetaHeader, name: string) {
  const chosen = format ?? header.format;
  if (!chosen) throw new Refusal(`${name} describes 64-bit integers or an unknown type`, "record floats or shorts");
  const message = `${name} gives the format ${header.format}, but the samples are read as ${chosen}`;
  const agreed = codecOf(chosen).format === header.format;
  return { format: chosen, warnings: agreed ? [] : [{ message, fix: "leave format out", param: "format" }] };
}

/** The first of the headers that the sink has written beside the samples, in PATH.hdr. */
export function detachedHeader(path: string): MetaHeader | undefined {
  try {
    return statSync(`${path}.hdr`).isFile()
      ? scanning(`${path}.hdr`, (read) => metaHeader(read(0, HEADER_BYTES)))
      : undefined;
  } catch {
    return undefined;
  }
}

/** The file reads as a raw one too, where frequencies are in cycles per sample. So the header's rate is only offered. */
export function detachedRecording(request: Request, header: MetaHeader): Recording {
  const name = `${displayPath(request.path)}.hdr`;
  const { format, warnings } = chosenFormat(request, header, name);
  const recording = rawRecording({ ...request, format });
  const unused = unusedRate(request, name, header.rate);
  return { ...recording, warnings: [...warnings, ...(recording.warnings ?? []), ...(unused ? [unused] : [])] };
}
