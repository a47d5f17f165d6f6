import type { Segment } from "./reader.ts";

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
