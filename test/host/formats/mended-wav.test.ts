import { appendFileSync, truncateSync } from "node:fs";
import { Readable } from "node:stream";
import { describe, expect, it, vi } from "vitest";
import { runGraph } from "../../support/graph.ts";
import { hex, read, saved } from "./support.ts";

const long = (value) => Buffer.from(Uint32Array.of(value).buffer);
const joined = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part, "latin1")));
const chunk = (id, body, size = body.length) => joined(id, long(size), body);
/** Stereo, 16 bits, 8000 Hz. */
const FMT = chunk("fmt ", hex("0100 0200 401f0000 007d0000 0400 1000"));
const wav = (...parts) => joined("RIFF", long(36), "WAVE", FMT, ...parts);
const rf64 = (bytes, ...parts) =>
  joined(
    "RF64",
    long(-1),
    "WAVE",
    chunk("ds64", joined(Buffer.alloc(8), long(bytes), Buffer.alloc(16))),
    FMT,
    ...parts,
  );

const SHORTS = Int16Array.from({ length: 60 }, (_, i) => 20000 * Math.sin(i * i + 1));
// Samples that spell the header of a chunk, where a stale length ends.
SHORTS.set([0x6261, 0x6463, 4, 0], 20);
const PCM = Buffer.from(SHORTS.buffer);
const VALUES = Array.from(SHORTS, (value) => value / 32768);
const LIST = chunk("LIST", joined("INFOISFT", long(2), "a\0"));
const kiwi = (at, to) => joined(chunk("kiwi", Buffer.alloc(10)), chunk("data", PCM.subarray(at, to), 40));

const CASES = [
  [
    "LIST, auxi and id3 after the samples",
    wav(chunk("data", PCM), LIST, chunk("auxi", hex("0000")), chunk("id3 ", "a")),
  ],
  ["a chunk of an unknown kind after the samples", wav(chunk("data", PCM), chunk("acme", "abc"), "\0")],
  ["a closed RF64", rf64(120, chunk("data", PCM, -1), LIST)],
  ["a stale length", wav(chunk("data", PCM, 40)), /stale length: its header gives 40 bytes.* 120 /],
  ["a length of zero", wav(chunk("data", PCM, 0)), /gives no length/],
  ["SoX's length for a pipe", wav(chunk("data", PCM, 0x7ffff000)), /gives no length/],
  ["FFmpeg's length for a pipe", wav(LIST, chunk("data", PCM, -1)), /gives no length/],
  ["an RF64 that was never closed", rf64(0, chunk("data", PCM, -1)), /gives no length/],
  ["a stale RF64", rf64(40, chunk("data", PCM, -1)), /stale length/],
  ["a cut between two samples", wav(chunk("data", PCM, 400)), /is truncated: its header gives 400/],
  ["a cut between I and Q", wav(chunk("data", PCM, 400), "ab"), /is truncated/, /2 bytes are left out/],
  ["KiwiSDR's chunks", wav(kiwi(0, 40), kiwi(40, 80), kiwi(80, 120)), /several data chunks/],
  ["two files end to end", joined(wav(kiwi(0, 40), kiwi(40, 80)), wav(kiwi(80, 120))), /several data chunks/],
];

function piped(bytes, settings) {
  const pieces = Array.from({ length: Math.ceil(bytes.length / 7) }, (_, i) => bytes.subarray(7 * i, 7 * i + 7));
  vi.spyOn(process, "stdin", "get").mockReturnValue(Readable.from(pieces));
  return read("-", { sample_rate: 8000, ...settings });
}

describe.each([
  ["a file", (bytes) => read(saved("in.wav", bytes))],
  ["standard input", piped],
])("WAV from %s", (_, reading) => {
  it.each(CASES.map(([name, bytes, ...said]) => [name, bytes, said]))(
    "has every sample with %s",
    async (_, bytes, said) => {
      const { values, warnings, rate } = await reading(bytes);
      expect([values, rate]).toEqual([VALUES, 8000]);
      expect([...new Set(warnings)]).toEqual(said.map((pattern) => expect.stringMatching(pattern)));
    },
  );
});

it("keeps a trailing chunk, a tag and padding out of the samples", async () => {
  for (const [bytes, said] of [
    [wav(chunk("data", PCM, 0), LIST), /gives no length/],
    [wav(chunk("data", PCM), LIST.subarray(0, 12)), /truncated in a chunk after its samples/],
    [wav(chunk("data", PCM), "TAG".padEnd(128)), /^$/],
    [wav(chunk("data", PCM), Buffer.alloc(100)), /the last 100 bytes .* are not read/],
    [wav(chunk("data", PCM), LIST, hex("010203")), /the last 3 bytes .* are not read/],
  ]) {
    const { values, warnings } = await read(saved("in.wav", bytes));
    expect([values, warnings.join()]).toEqual([VALUES, expect.stringMatching(said)]);
  }
});

it.each([
  [120, /past WAV's 4 GiB/],
  [-1, /gives no length/],
])("reads past 4 GiB where the length is %d", async (length, said) => {
  const path = saved("in.wav", wav(chunk("data", "", length)));
  truncateSync(path, 44 + 2 ** 32);
  appendFileSync(path, joined(PCM, LIST));
  expect(await read(path, {}, 2 ** 30)).toMatchObject({ values: VALUES, warnings: [expect.stringMatching(said)] });
});

it("says what a WAV stream needs that the run could not know", async () => {
  const bytes = wav(chunk("data", PCM));
  expect((await piped(bytes, { sample_rate: undefined })).warnings).toEqual([
    expect.stringMatching(/sample_rate: 8000/),
  ]);
  const q = await piped(bytes, { format: "ri16", channels: 2, channel: 1 });
  expect([q.values, q.warnings]).toEqual([VALUES.filter((_, i) => i % 2), []]);
  const mono = Buffer.from(
    bytes.toString("hex").replace("01000200", "01000100").replace("04001000", "02001000"),
    "hex",
  );
  await expect(piped(mono)).rejects.toThrow(/real samples.*give format: ri16/s);
  expect((await piped(mono, { format: "ri16" })).values).toEqual(VALUES);
});

it("gives a reader's warning to the run once", async () => {
  vi.spyOn(process, "stdin", "get").mockReturnValue(Readable.from([wav(kiwi(0, 40), kiwi(40, 80), kiwi(80, 120))]));
  const blocks = {
    radio: { type: "file_source", path: "-", sample_rate: 8000, count: 5 },
    sink: { type: "null_sink" },
  };
  expect((await runGraph({ blocks })).warnings).toEqual([
    "radio: standard input has several data chunks, which are read as one stream",
  ]);
});
