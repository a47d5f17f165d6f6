// A recorder that is killed, writes to a pipe or passes 4 GiB leaves a wrong length. So a data chunk's length is
// believed only if the end of the file or another chunk follows it.
import type { Bytes } from "../reading/inspect.ts";
import type { Span } from "../reading/segments.ts";
import { Refusal } from "../recording.ts";

export const SIGNATURE = /^(RIFF|RF64|BW64)....WAVE/s;
/** The size of a chunk that RF64 gives in its ds64 chunk, or that a program writing to a pipe could not know. */
export const UNKNOWN = 0xffffffff;
export const KNOWN_ID = /^(data|fmt |fact|kiwi|auxi|LIST|id3 |ID3 |JUNK|PEAK|bext|iXML|axml|_PMX|cue |smpl|iqch|RIFF)/;
/** How far from a file's end the chunks after its samples are looked for. */
export const TAIL_BYTES = 2 ** 17;
const MOST_BEFORE_SAMPLES = 1000;
const MOST_UNKNOWN_IN_A_ROW = 16;
const MOST_PADDING = 4096;

export interface Chunks {
  fmt: Buffer;
  spans: Span[];
  /** It has the chunk `iqch`, by which a sink says that its channels are pairs of I and Q. */
  paired: boolean;
  mended: string[];
}

export function chunksOf(read: Bytes, size: number, name: string): Chunks {
  const head = read(0, 12).toString("latin1");
  if (!SIGNATURE.test(head)) {
    if (size < 12 && head.startsWith("RIFF".slice(0, size))) throw new Refusal(`${name} is truncated in its header`);
    const fix =
      "convert it with sox if it is audio, give it an ending such as .cf32 if it holds raw samples, or give format: bits if a file_sink wrote bits to it";
    throw new Refusal(`${name} is not a little-endian WAV file`, fix);
  }
  const [spans, mended]: [Span[], string[]] = [[], []];
  let [fmt, longSize, paired]: [Buffer?, number?, boolean?] = [];
  let at = 12;
  for (let chunks = 0; at < size && (spans.length > 0 || chunks < MOST_BEFORE_SAMPLES); chunks++) {
    if (spans.length > 0 && isId3(read, at, size)) at = size;
    if (at + 8 > size || (spans.length > 0 && !isChunk(read, at, size))) break;
    const chunk = read(at, 48);
    const [id, length] = [chunk.toString("latin1", 0, 4), chunk.readUInt32LE(4)];
    const body = chunk.subarray(8, 8 + length);
    if (id === "fmt " && fmt && spans.length > 0 && !fmt.equals(body)) break;
    if (id === "fmt ") fmt = Buffer.from(body);
    if (id === "ds64" && body.length >= 16) longSize = Number(body.readBigUInt64LE(8));
    paired ||= id === "iqch";
    // Files that were joined end to end have a header each.
    let bytes = id === "RIFF" ? 4 : length;
    if (id === "data") {
      const stated = length === UNKNOWN ? (longSize ?? length) : length;
      bytes = trueLength(read, at + 8, stated, size);
      if (bytes !== stated) mended.push(lengthText(name, stated, bytes));
      spans.push({ byte: at + 8, bytes });
    }
    at += 8 + bytes;
    if (bytes % 2 === 1 && !(read(at, 1)[0] > 0 && isChunk(read, at, size))) at++;
  }
  if (spans.length === 0) {
    if (at + 8 > size) throw new Refusal(`${name} is truncated: it ends before its samples begin`);
    throw new Refusal(`${name} is damaged: none of its first ${MOST_BEFORE_SAMPLES} chunks holds samples`);
  }
  if (!fmt || fmt.length < 16) throw new Refusal(`${name} is damaged: it has no format chunk`);
  if (spans.length > 1) mended.push(joinedText(name));
  if (at > size + 1) mended.push(`${name} is truncated in a chunk after its samples`);
  if (at < size) mended.push(`the last ${size - at} bytes of ${name} are not samples of its format, and are not read`);
  return { fmt, spans, paired: Boolean(paired), mended };
}

export const joinedText = (name: string) => `${name} has several data chunks, which are read as one stream`;

export function lengthText(name: string, stated: number, bytes: number): string {
  // SoX puts a little under 2^31 for a length that it cannot know.
  if (stated === 0 || stated === UNKNOWN || Math.abs(stated - 2 ** 31) < 2 ** 13)
    return `the header of ${name} gives no length, so it is read to its end`;
  const cause =
    bytes < stated ? "is truncated" : (bytes - stated) % 2 ** 32 === 0 ? "is past WAV's 4 GiB" : "has a stale length";
  return `${name} ${cause}: its header gives ${stated} bytes of samples, and all the ${bytes} that it has are read`;
}

function trueLength(read: Bytes, byte: number, stated: number, size: number): number {
  if (endsSamples(read, byte + stated, stated, size)) return stated;
  const from = Math.max(byte + (byte + stated < size ? stated : 0), size - TAIL_BYTES);
  const tail = read(from, size - from).toString("latin1");
  for (const { index } of tail.matchAll(new RegExp(KNOWN_ID.source.slice(1), "g")))
    if (leadsToEnd(read, from + index, size)) return from + index - byte;
  return size - byte;
}

/** Whether the data at `end`, after the `stated` bytes of samples, is clearly not more samples. */
export function endsSamples(read: Bytes, end: number, stated: number, size: number): boolean {
  if (end > size) return false;
  const isPadding = stated > 0 && size - end <= MOST_PADDING && read(end, size - end).every((byte) => byte === 0);
  // Some writers leave out the byte that pads an odd length.
  return (
    isPadding || [end + (stated % 2), end].some((at) => at === size || isChunk(read, at, size) || isId3(read, at, size))
  );
}

/** Samples can look like the header of some chunk, but not like chunks that lead to a known one, or to the very end. */
function isChunk(read: Bytes, at: number, size: number): boolean {
  return leadsToEnd(read, at, size, KNOWN_ID);
}

function leadsToEnd(read: Bytes, from: number, size: number, orTo?: RegExp): boolean {
  for (let at = from, chunks = 0; chunks < MOST_UNKNOWN_IN_A_ROW && at < size; chunks++) {
    const header = read(at, 8);
    const id = header.toString("latin1", 0, 4);
    if (orTo?.test(id)) return true;
    if (header.length < 8 || !/^\w[\w -]{3}$/.test(id)) return false;
    const length = header.readUInt32LE(4);
    if (at + 8 + length === size) return true;
    at += 8 + length + (length % 2);
    if (at === size) return true;
  }
  return false;
}

/** Taggers append ID3, of version 1 or 2, with no chunk round it. */
function isId3(read: Bytes, at: number, size: number): boolean {
  const head = read(at, 10);
  const id = head.toString("latin1", 0, 3);
  if (id === "TAG") return size - at === 128;
  return id === "ID3" && at + 10 + head.subarray(6).reduce((length, byte) => 128 * length + byte, 0) === size;
}
