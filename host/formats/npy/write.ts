import type { Writer } from "../../../runtime/block/reader-writer.ts";
import { completeRows, type Output, openBody, writerOf } from "../raw/write.ts";
import { HEADER_BYTES, headerOf } from "./header.ts";

export async function openNpy(output: Output, start: number): Promise<Writer> {
  const { path, codec, channels } = output;
  const body = await openBody(path, codec, start, HEADER_BYTES);
  // NumPy has no complex integers, so I and Q get an axis of their own.
  const pairs = /^c[iu]/.test(codec.format);
  return writerOf(body, async () => {
    const shape = [await completeRows(body, output), ...(channels > 1 ? [channels] : []), ...(pairs ? [2] : [])];
    await body.file.write(headerOf(pairs ? `r${codec.format.slice(1)}` : codec.format, shape), 0);
  });
}
