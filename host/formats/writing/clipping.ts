import type { Writer } from "../../../runtime/block/reader-writer.ts";
import { STANDARD } from "../../../runtime/block/resources.ts";
import { displayPath } from "../../files/paths.ts";
import type { Output } from "../raw/write.ts";
import type { Warn } from "../recording.ts";

/** Wraps a writer to warn at the first clipped sample. Exactly 1 is tolerated, as it is off by only one LSB. */
export function watchClipping(writer: Writer, { path, codec: { format } }: Output, warn: Warn): Writer {
  if (!/^.[iu]\d/.test(format)) return writer;
  const name = path === STANDARD ? "standard output" : displayPath(path);
  const fix = `scale them down with multiply_const, or write ${format[0]}f32`;
  let clipped = false;
  return {
    ...writer,
    write(samples, tags) {
      for (let i = 0; i < samples.length && !clipped; i++) {
        clipped = Math.abs(samples[i]) > 1.0001;
        if (clipped) warn(`samples beyond ±1 are clipped in ${name}, which holds ${format}; ${fix}`);
      }
      return writer.write(samples, tags);
    },
  };
}
