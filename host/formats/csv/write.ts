import type { Writer } from "../../../runtime/block/reader-writer.ts";
import { openPartial } from "../../files/partial.ts";
import { type Output, writerOf } from "../raw/write.ts";
import { peeking } from "../reading/inspect.ts";
import { CSV_HEADERS } from "./plain.ts";

/** A header, then a line for each item. */
export async function openCsv({ path, codec: { type } }: Output, start: number): Promise<Writer> {
  const file = await openPartial(path, start === 0 ? 0 : (earlier) => bytesOfLines(earlier, start + 1));
  const between = type !== "complex" ? "\n" : /\.csv$/i.test(path) ? "," : "\t";
  let position = file.kept;
  function append(text: string): Promise<void> {
    position += text.length;
    return file.write(Buffer.from(text), position - text.length);
  }
  if (start === 0)
    await append(
      type === "complex" ? CSV_HEADERS.complex.replace(" ", between) : CSV_HEADERS[type === "bits" ? type : "real"],
    );
  return writerOf({
    file,
    write: (samples) => append(Array.from(samples, (value, i) => shortest(value) + (i % 2 ? "\n" : between)).join("")),
  });
}

/** Few digits that still give this single-precision number back. Nine always do. */
function shortest(value: number): number {
  for (let digits = 6; ; digits++) {
    const rounded = Number(value.toPrecision(digits));
    if (digits === 9 || Math.fround(rounded) === value) return rounded;
  }
}

/** Infinity if the file has fewer. */
function bytesOfLines(path: string, lines: number): number {
  return peeking(path, (read) => {
    const buffer = Buffer.alloc(2 ** 16);
    for (let at = 0, left = lines, piece = read(buffer, 0); piece.length > 0; piece = read(buffer, at)) {
      for (let i = piece.indexOf("\n"); i >= 0; i = piece.indexOf("\n", i + 1)) if (--left === 0) return at + i + 1;
      at += piece.length;
    }
    return Infinity;
  });
}
