import { existsSync, readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { open } from "node:fs/promises";
import { join } from "node:path";
import { afterEach, describe, expect, it, vi } from "vitest";
import { fileSink, fileSource } from "../../../host/blocks/index.ts";
import { codecOf, FORMATS } from "../../../host/formats/raw/codec.ts";
import { InputError, RunError } from "../../../runtime/block/problems.ts";
import { loadGraph, runGraph, scratch } from "../../support/graph.ts";
import { bytesOf, copying, hex, read, saved, VALUES, write } from "./support.ts";

const bitsOf = (text) => Uint8Array.from(text.replaceAll(" ", ""), Number);
const writer = (path, type, start = 0) => fileSink.writer({ path }, { type, start });

function fileOf(bytes) {
  const path = join(scratch(), "in.raw");
  writeFileSync(path, bytes);
  return path;
}

async function converted(bytes, source, sink = {}) {
  const path = join(scratch(), "new", "folder", "out.raw");
  const blocks = {
    source: { type: "file_source", path: fileOf(bytes), ...source },
    sink: { type: "file_sink", path, ...sink },
  };
  await runGraph({ blocks });
  expect(readdirSync(join(path, ".."))).toEqual(["out.raw"]);
  return readFileSync(path);
}

afterEach(() => vi.restoreAllMocks());

describe("formats", () => {
  it("reads and writes each of SigMF's datatypes", async () => {
    const formats = FORMATS.filter((format) => format !== "bits");
    expect(formats).toHaveLength(40);
    for (const format of formats) {
      const { type, values } = await read(fileOf(bytesOf(format)), { format });
      expect([type, values], format).toEqual([format[0] === "c" ? "complex" : "real", VALUES]);
      expect(Buffer.from(codecOf(format).encode(Float32Array.from(VALUES))), format).toEqual(bytesOf(format));
    }
  });

  it.each(
    Object.entries({
      cf32: "cf32 fc32 cfile complex 32fc CF32_LE raw",
      cf64: "cf64 fc64 complex128",
      ci32: "cs32 sc32",
      ci16: "ci16 cs16 sc16 C16 complex32s 16sc",
      ci16_be: "ci16_be",
      cu16: "cu16 complex32u",
      ci8: "cs8 sc8 C8 complex16s",
      cu8: "cu8 uc8 complex16u",
      rf32: "f32 rf32",
      rf64: "f64",
      ri16: "s16 am.s16 i16",
      ri8: "s8",
      ru8: "u8",
    }),
  )("takes for %s the endings %s", async (format, endings) => {
    const type = format[0] === "c" ? "complex" : "real";
    for (const ending of endings.split(" ")) {
      expect(await read(saved(`in.${ending}`, bytesOf(format)))).toMatchObject({ type, values: VALUES, warnings: [] });
      expect(readFileSync(await write(`out.${ending}`, VALUES, {}, { type })), ending).toEqual(bytesOf(format));
    }
  });

  it.each(["cf32", "native"])("lets the format %s win over an ending, with a warning", async (format) => {
    const path = join(scratch(), "out.cs16");
    const { warnings } = await runGraph(copying({ path: saved("in.cu8", bytesOf("cf32")), format }, { path, format }));
    expect(readFileSync(path)).toEqual(bytesOf("cf32"));
    expect(warnings).toEqual([
      "source: in.cu8 is read as cf32, but its ending means cu8",
      expect.stringMatching(/^sink: out.cs16 is written as (plain )?cf32/),
    ]);
  });

  it("keeps the input's type under an ending of the other, and warns", async () => {
    const path = join(scratch(), "out.s16");
    const { warnings } = await runGraph(copying({ path: fileOf(bytesOf("cf32")) }, { path }));
    expect([readFileSync(path), warnings]).toEqual([bytesOf("ci16"), [expect.stringMatching(/as plain ci16/)]]);
  });

  it("takes any file as bytes with the format bits", async () => {
    const [path, out] = [saved("in.wav", "no header"), join(scratch(), "out.npy")];
    await runGraph(copying({ path, format: "bits" }, { path: out }));
    expect(readFileSync(out, "utf8")).toBe("no header");
  });

  it("warns once if samples are clipped, but not of full scale", async () => {
    const warnings = async (...values) => {
      const source = { path: fileOf(Buffer.from(Float32Array.from(values).buffer)), count: 1 };
      return (await runGraph(copying(source, { path: join(scratch(), "out.sc16") }))).warnings;
    };
    expect(await warnings(1, -1)).toEqual([]);
    expect(await warnings(0, 0, 0, -1.1, 2, 0)).toEqual([expect.stringMatching(/clipped in \S+out.sc16/)]);
  });

  it("rounds and clips integers", () => {
    const x = Float32Array.of(1, 7, -7, 0.6 / 128, -0.4 / 128, -0.6 / 128);
    expect(Buffer.from(codecOf("ri8").encode(x))).toEqual(hex("7f 7f 80 01 00 ff"));
    expect(Buffer.from(codecOf("ru8").encode(x))).toEqual(hex("ff ff 00 81 80 7f"));
    expect(Buffer.from(codecOf("ci32_be").encode(x.subarray(1, 3)))).toEqual(hex("7fffffff 80000000"));
  });
});

describe("file_source", () => {
  it("gives bits, the most significant first, from anywhere in a byte", async () => {
    const params = { path: fileOf(hex("c5 0f")), format: "bits", channels: 1, channel: 0 };
    const reader = await fileSource.reader(params, { type: "bits", start: 1 });
    expect(reader.items).toBe(16);
    expect([await reader.read(5), await reader.read(5), await reader.read(9), await reader.read(9)]).toEqual(
      ["10001", "01000", "01111", ""].map(bitsOf),
    );
    await reader.close();
  });

  it("picks one of interleaved channels", async () => {
    const bytes = hex("0102 0304 0506 1112 1314 1516 2122 2324 2526");
    const source = { format: "ci8", channels: 3, channel: 1, count: 2 };
    expect(await converted(bytes, source, { format: "ci8" })).toEqual(hex("0304 1314 2324"));
    await expect(converted(bytes, { ...source, channel: 3 })).rejects.toThrow(/no channel 3 when channels is 3/);
  });

  it("names a truncated file when the graph is checked", async () => {
    const blocks = { source: { type: "file_source", path: fileOf(Buffer.alloc(21)) }, sink: { type: "null_sink" } };
    await expect(loadGraph({ blocks })).rejects.toThrow(
      /graph.yaml:\d+:.*in.raw is truncated: its 21 bytes.*16 bytes/s,
    );
  });

  it("fails if the file shrinks while it is read", async () => {
    const params = { path: fileOf(Buffer.alloc(32)), format: "cf32", channels: 1, channel: 0 };
    const reader = await fileSource.reader(params, { type: "complex", start: 0 });
    truncateSync(params.path, 8);
    await expect(reader.read(4)).rejects.toThrow(/in.raw was cut short/);
    await reader.close();
  });
});

describe("file_sink", () => {
  const text = Buffer.from(Array.from({ length: 1001 }, (_, i) => (i * i + 7 * i) >> 2));

  it("copies any file in frames that are not whole bytes", async () => {
    expect(await converted(text, { format: "bits", count: 13 })).toEqual(text);
  });

  it("gets a file back intact through a padded last frame and trim", async () => {
    const path = join(scratch(), "out.raw");
    const blocks = {
      source: { type: "file_source", path: fileOf(text), format: "bits" },
      map: { type: "qam_map" },
      tx: { type: "afbm_tx" },
      rx: { type: "afbm_rx" },
      demap: { type: "qam_demap" },
      trim: { type: "trim" },
      sink: { type: "file_sink", path },
    };
    await runGraph({ blocks, connections: [Object.keys(blocks).join(" -> "), "source -> trim.like"] });
    expect(readFileSync(path)).toEqual(text);
  });

  it("refuses a format of another type", async () => {
    await expect(converted(hex("0102"), { format: "ci8" }, { format: "ri8" })).rejects.toThrow(
      /graph.yaml:\d+:.*ri8 is for real items, but the input's type is complex/,
    );
  });

  it("leaves the earlier file alone until it commits, and resumes inside a byte", async () => {
    const path = fileOf("earlier");
    const first = await writer(path, "bits");
    await first.write(bitsOf("10100101 11111"));
    await first.close();
    expect(readFileSync(path, "utf8")).toBe("earlier");
    const second = await writer(path, "bits", 10);
    await second.write(bitsOf("01"));
    await second.commit();
    expect([readFileSync(path), existsSync(`${path}.partial`)]).toEqual([hex("a5 d0"), false]);
  });

  it("extends a copy of a finished file", async () => {
    const path = fileOf(hex("0000803f 00000040"));
    const sink = await writer(path, "real", 1);
    await sink.write(Float32Array.of(0.5, -1));
    expect(readFileSync(path)).toEqual(hex("0000803f 00000040"));
    await sink.commit();
    expect(readFileSync(path)).toEqual(hex("0000803f 0000003f 000080bf"));
  });

  it("refuses to resume from too little", async () => {
    const path = fileOf(Buffer.alloc(8));
    await expect(writer(path, "complex", 2)).rejects.toThrow(/wrote 16 bytes, but .*in.raw has only 8/);
    rmSync(path);
    await expect(writer(path, "complex", 2)).rejects.toThrow(/the file is gone/);
  });

  it("refuses at the start a place that it cannot write to", async () => {
    const beneathFile = writer(join(fileOf(""), "out.raw"), "real");
    await expect(beneathFile).rejects.toThrow(InputError);
    await expect(beneathFile).rejects.toThrow(/cannot write .*out.raw: a part of the path is a file/);
    await expect(writer(scratch(), "real")).rejects.toThrow(/it is a folder/);
  });

  it("names the file when the disk is full", async () => {
    const path = fileOf("earlier");
    const [sink, handle] = [await writer(path, "real"), await open(path)];
    const full = Object.assign(new Error("ENOSPC"), { code: "ENOSPC" });
    vi.spyOn(Object.getPrototypeOf(handle), "write").mockRejectedValue(full);
    await expect(sink.write(Float32Array.of(1))).rejects.toEqual(
      new RunError(`cannot write ${path}: the disk is full`),
    );
    await Promise.all([sink.close(), handle.close()]);
    expect(readFileSync(path, "utf8")).toBe("earlier");
  });
});

it("warns that an empty file gave nothing to measure", async () => {
  const blocks = { source: { type: "file_source", path: fileOf(""), count: 64 }, peaks: { type: "papr" } };
  const { warnings } = await runGraph({ blocks });
  expect(warnings).toEqual(["an input is empty"]);
});
