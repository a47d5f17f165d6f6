import type { Finding } from "../../../runtime/block/define.ts";
import { displayPath } from "../../files/paths.ts";
import { excerptsOf, implausibility, looksLikeFloats } from "../detect/plausible.ts";
import { memory, scanning, sizeOf } from "../reading/inspect.ts";
import { type Interleaving, openReader, strideOf } from "../reading/segments.ts";
import { type Recording, Refusal, type Request } from "../recording.ts";
import { codecOf } from "./codec.ts";
import { contradiction, formatOfEnding } from "./endings.ts";

/** How the parameters say that a stream with no header is laid out. */
export function interleavingOf({ path, native, channels, channel = 0, ...request }: Request): Interleaving {
  const format = request.format ?? (native ? undefined : formatOfEnding(path)) ?? "cf32";
  if (channel >= channels) {
    const fix = "count channel from 0, and set channels to the number that the file has";
    throw new Refusal(`there is no channel ${channel} when channels is ${channels}`, fix, "channel");
  }
  if (format === "bits" && channels > 1)
    throw new Refusal(`the format bits has one channel, not ${channels}`, "leave channels out", "channels");
  return { codec: codecOf(format), channels, channel };
}

/** The items that each channel has in so many bytes. */
export function wholeItems(name: string, bytes: number, layout: Interleaving, fix: string): number {
  const { codec, channels } = layout;
  const stride = strideOf(layout);
  if (bytes % stride === 0) return bytes / stride;
  const item = `${codec.format} items${channels > 1 ? ` on ${channels} channels` : ""}`;
  throw new Refusal(
    `${name} is truncated: its ${bytes} bytes are not an integer number of ${item}, at ${stride} bytes each`,
    fix,
  );
}

const remembered = memory<Finding | undefined>();

/** Judges the numbers in excerpts from all over the file. */
function doubtOf({ path, format: stated }: Request, format: string, size: number): Finding | undefined {
  if (format === "bits") return undefined;
  return remembered(path, [stated, format], () => {
    const bytes = scanning(path, (read) => excerptsOf(read, size));
    const name = displayPath(path);
    if (stated || !looksLikeFloats(bytes, format)) return implausibility(name, bytes, format);
    const message = `${name} is read as ${format}, as its ending says, but it seems to hold floats`;
    return { param: "path", message, fix: `give format: ${format[0]}f32 if it does, or else format: ${format}` };
  });
}

export function rawRecording(request: Request): Recording {
  const { path } = request;
  const [name, layout, size] = [displayPath(path), interleavingOf(request), sizeOf(path)];
  const fix = `check format and channels, or cut the file to ${size - (size % strideOf(layout))} bytes`;
  const items = wholeItems(name, size, layout, fix);
  return {
    type: layout.codec.type,
    warnings: [contradiction(path, layout.codec.format, "read"), doubtOf(request, layout.codec.format, size)].filter(
      (each) => each !== undefined,
    ),
    open: (start) => openReader({ ...layout, path, items, segments: [{ item: 0, byte: 0 }] }, start),
  };
}
