import { open } from "node:fs/promises";
import type { Samples } from "../../../runtime/block/ports.ts";
import { InputError, RunError } from "../../../runtime/block/problems.ts";
import type { Reader } from "../../../runtime/block/reader-writer.ts";
import { causeOf, displayPath } from "../../files/paths.ts";
import type { Codec } from "../raw/codec.ts";

/** Channels that take turns item by item, and the one to read. */
export interface Interleaving {
  codec: Codec;
  channels: number;
  channel: number;
}

/** From this item on, the file has nothing but items, up to the next segment. */
export interface Segment {
  item: number;
  byte: number;
}

export interface Layout extends Interleaving {
  path: string;
  /** In each channel. */
  items: number;
  /** In order, the first at item 0. */
  segments: Segment[];
}

/** What a reader needs of an open file. */
export interface OpenFile {
  read(into: Uint8Array, offset: number, length: number, at: number): Promise<{ bytesRead: number }>;
  close(): Promise<void>;
}

/** The most bytes of a multichannel file that are held in memory at once. */
const PIECE_BYTES = 2 ** 22;

/** The bytes from one item of a channel to its next. */
export function strideOf({ codec, channels }: Interleaving): number {
  return (codec.itemBits * channels) / 8;
}

/** Extracts one channel from interleaved `bytes`, which start with an item of that channel. */
export function oneChannel(bytes: Uint8Array, layout: Interleaving): Uint8Array {
  if (layout.channels === 1) return bytes;
  const [size, stride] = [layout.codec.itemBits / 8, strideOf(layout)];
  const picked = new Uint8Array(size * Math.ceil(bytes.length / stride));
  for (let from = 0, to = 0; to < picked.length; from += stride)
    for (let i = 0; i < size; i++) picked[to++] = bytes[from + i];
  return picked;
}

/** `source` stands in for a file that is compressed. It is read from front to back. */
export async function openReader(layout: Layout, start: number, source?: OpenFile): Promise<Reader> {
  const { path, codec, channel, items, segments } = layout;
  const cannot = (error: unknown) => `cannot read ${displayPath(path)}: ${causeOf(error)}`;
  const handle: OpenFile =
    source ??
    (await open(path).catch((error) => {
      throw new InputError(cannot(error));
    }));
  const [size, stride] = [codec.itemBits / 8, strideOf(layout)];
  let next = start;
  let segment = 0;

  async function fill(bytes: Uint8Array, from: number): Promise<Uint8Array> {
    for (let done = 0; done < bytes.length; ) {
      const { bytesRead } = await handle.read(bytes, done, bytes.length - done, from + done).catch((error) => {
        throw error instanceof RunError ? error : new RunError(cannot(error));
      });
      if (bytesRead === 0) throw new RunError(`${displayPath(path)} was cut short while it was being read`);
      done += bytesRead;
    }
    return bytes;
  }

  async function packedBits(from: number, to: number): Promise<Samples> {
    const first = Math.floor(from / 8);
    const bits = codec.decode(await fill(new Uint8Array(Math.ceil(to / 8) - first), first));
    return bits.slice(from % 8, to - 8 * first);
  }

  async function wholeBytes(from: number, to: number): Promise<Samples> {
    const bytes = new Uint8Array((to - from) * size);
    for (let item = from; item < to; ) {
      while (segments[segment + 1]?.item <= item) segment++;
      const end = Math.min(to, segments[segment + 1]?.item ?? to, item + Math.ceil(PIECE_BYTES / stride));
      const at = segments[segment].byte + (item - segments[segment].item) * stride + channel * size;
      const part = bytes.subarray((item - from) * size, (end - from) * size);
      if (stride === size) await fill(part, at);
      else part.set(oneChannel(await fill(new Uint8Array((end - item - 1) * stride + size), at), layout));
      item = end;
    }
    return codec.decode(bytes);
  }

  return {
    items,
    read(wanted) {
      const from = Math.min(next, items);
      next = Math.min(items, from + wanted);
      return size < 1 ? packedBits(from, next) : wholeBytes(from, next);
    },
    close: () => handle.close(),
  };
}

/** A stretch of a file that holds nothing but samples. */
export interface Span {
  byte: number;
  bytes: number;
}

/** Joins the whole items of the spans, `stride` bytes each. `dropped` counts the bytes that make no whole item. */
export function joinSpans(spans: Span[], stride: number): { segments: Segment[]; items: number; dropped: number } {
  let [items, dropped] = [0, 0];
  const segments = spans.map(({ byte, bytes }) => {
    const segment = { item: items, byte };
    items += Math.floor(bytes / stride);
    dropped += bytes % stride;
    return segment;
  });
  return { segments, items, dropped };
}

export function droppedText(name: string, bytes: number): string {
  return `${name} is cut inside a sample, so ${bytes === 1 ? "1 byte is" : `${bytes} bytes are`} left out`;
}
