import type { Samples } from "../../../runtime/block/ports.ts";
import type { Reader } from "../../../runtime/block/reader-writer.ts";

/** Reads samples that are in memory, `width` elements to an item, from item `start` on. */
export function arrayReader(samples: Samples, width: number, start: number): Reader {
  let next = start;
  return {
    items: samples.length / width,
    async read(items: number) {
      next += items;
      return samples.slice(width * (next - items), width * next);
    },
    close: async () => {},
  };
}
