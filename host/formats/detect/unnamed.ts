// A file with an unrecognised extension is checked for known formats before it is read as raw samples.

import type { Finding } from "../../../runtime/block/define.ts";
import { displayPath } from "../../files/paths.ts";
import { detachedHeader, detachedRecording, inlineRecording } from "../gnuradio/read.ts";
import type { Kind } from "../kinds.ts";
import { rawRecording } from "../raw/read.ts";
import { memory, scanning, sizeOf } from "../reading/inspect.ts";
import { type Recording, Refusal, type Request, refuseCsvParams } from "../recording.ts";
import { type Content, contentOf, HEAD_BYTES } from "./content.ts";

type Readers = Record<Kind, (request: Request) => Recording>;

const remembered = memory<Content | undefined>();

export function contentAt(path: string): Content | undefined {
  sizeOf(path);
  return remembered(path, 0, () => scanning(path, (read) => contentOf(read(0, HEAD_BYTES))));
}

function refusalOf(path: string, { what, fix }: Content): Refusal {
  const name = displayPath(path);
  const inner = name.replace(/\.(gz|bz2|xz|zst|lz4)$/i, "");
  const quoted = (file: string) => (/^[\w./-]+$/.test(file) ? file : `"${file}"`);
  const to = inner === name ? name.replace(/(\.\w+)?$/, "_unpacked$1") : inner;
  return new Refusal(`${name} holds ${what}, not raw samples`, fix?.(quoted(name), quoted(to)));
}

/** Whatever its name, a compressed file is of no use to any reader. */
export function refusePacked(path: string): void {
  const content = contentAt(path);
  if (content?.packed) throw refusalOf(path, content);
}

export function unnamedRecording(request: Request, readers: Readers): Recording {
  const { path, format, native } = request;
  const [name, content] = [displayPath(path), format === "bits" ? undefined : contentAt(path)];
  const warned = (recording: Recording, finding: Finding) => ({
    ...recording,
    warnings: [{ param: "format", ...finding }, ...(recording.warnings ?? [])],
  });
  if (content?.kind !== "csv") refuseCsvParams(request);
  if (!content) {
    const header = format === "bits" || native ? undefined : detachedHeader(path);
    return header ? detachedRecording(request, header) : rawRecording(request);
  }
  const { what, kind, packed } = content;
  const asRaw = () =>
    warned(rawRecording(request), {
      message: `${name} holds ${what}, but is read as raw samples`,
      fix: "leave format out",
    });
  // Text can be meant as bytes, but not as floats.
  if (native || (format && !packed && (!kind || (kind === "csv" && format[1] !== "f")))) return asRaw();
  if (!kind) throw refusalOf(path, content);
  if (kind === "gnuradio") return inlineRecording(request);
  try {
    const recording = readers[kind](request);
    const message = `${name} holds ${what}, so it is not read as raw samples`;
    return format ? warned(recording, { message, fix: "leave format out" }) : recording;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const { message, fix, param } = error.finding;
    if (format && kind !== "csv" && param !== "path") return asRaw();
    throw new Refusal(`${name} holds ${what}, not raw samples, and ${message}`, fix, param);
  }
}
