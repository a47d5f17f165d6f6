import { displayPath } from "../../../host/files/display-path.ts";
import { sizeOf } from "../inspect.ts";
import { type Recording, Refusal, type Request } from "../recording.ts";
import { codecOf } from "./codec.ts";
import { contradiction, formatOfEnding } from "./endings.ts";
import { type Interleaving, openReader, strideOf } from "./reader.ts";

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
    `${name} is truncated: its ${bytes} bytes are not a whole number of ${item}, at ${stride} bytes each`,
    fix,
  );
}

export function rawRecording(request: Request): Recording {
  const { path } = request;
  const [name, layout, size] = [displayPath(path), interleavingOf(request), sizeOf(path)];
  const fix = `check format and channels, or cut the file to ${size - (size % strideOf(layout))} bytes`;
  const items = wholeItems(name, size, layout, fix);
  return {
    type: layout.codec.type,
    warnings: [contradiction(path, layout.codec.format, "read")].filter((each) => each !== undefined),
    open: (start) => openReader({ ...layout, path, items, segments: [{ item: 0, byte: 0 }] }, start),
  };
}
