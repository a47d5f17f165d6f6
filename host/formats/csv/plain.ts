// A table as a sink writes it leaves nothing in doubt, so it is read piece by piece, and may have any length.
import { createReadStream } from "node:fs";
import { type Samples, widthOf } from "../../../runtime/block/ports.ts";
import type { Reader } from "../../../runtime/block/reader-writer.ts";
import { displayPath } from "../../files/paths.ts";
import { inflowOf } from "../pipe/inflow.ts";
import { scanning } from "../reading/inspect.ts";
import type { Recording } from "../recording.ts";

/** A complex one has a comma or a tab for its space. */
export const CSV_HEADERS = { complex: "re im\n", real: "value\n", bits: "bit (0 or 1)\n" };
type Type = keyof typeof CSV_HEADERS;

const NUMBER = String.raw`-?\d+(?:\.\d+)?(?:e[-+]\d+)?`;
const PIECE_BYTES = 2 ** 16;

/** Nothing, unless every line of the file has that form. */
export function plainRecording(path: string): Recording | undefined {
  return scanning(path, (read) => {
    const head = read(0, 16).toString("latin1");
    const types = Object.keys(CSV_HEADERS) as Type[];
    const type = types.find((each) => head.replace(/^re[,\t]/, "re ").startsWith(CSV_HEADERS[each]));
    if (!type || head.startsWith("re ")) return undefined;
    const row = { complex: NUMBER + head[2] + NUMBER, real: NUMBER, bits: "[01]" }[type];
    const rows = new RegExp(`^(?:${row}\n)+$`);
    const byte = CSV_HEADERS[type].length;
    let items = 0;
    for (let at = byte, piece = read(at, PIECE_BYTES); piece.length > 0; piece = read(at, PIECE_BYTES)) {
      const text = wholeLines(piece);
      if (!rows.test(text)) return undefined;
      items += text.split("\n").length - 1;
      at += text.length;
    }
    return { type, open: (start) => openPlain(path, type, byte, items, start) };
  });
}

const wholeLines = (piece: Buffer) => piece.toString("latin1", 0, piece.lastIndexOf("\n") + 1);

async function openPlain(path: string, type: Type, byte: number, items: number, start: number): Promise<Reader> {
  const source = createReadStream(path, { start: byte });
  const [inflow, width] = [inflowOf(source, displayPath(path)), widthOf(type)];
  let [cells, next]: [string[], number] = [[], 0];
  async function read(wanted: number): Promise<Samples> {
    const samples = new (type === "bits" ? Uint8Array : Float32Array)(width * wanted);
    for (let i = 0; i < samples.length; i++) {
      if (next === cells.length) {
        const text = wholeLines(await inflow.peek(PIECE_BYTES));
        if (text === "") return samples.slice(0, i);
        await inflow.take(text.length);
        [cells, next] = [text.slice(0, -1).split(/[,\t\n]/), 0];
      }
      samples[i] = Number(cells[next++]);
    }
    return samples;
  }
  for (let item = 0; item < start; item += PIECE_BYTES) await read(Math.min(PIECE_BYTES, start - item));
  return { items, read, close: async () => void source.destroy() };
}
