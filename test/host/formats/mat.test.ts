import { existsSync, readdirSync, readFileSync, statSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { deflateSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { fileSink } from "../../../host/blocks/index.ts";
import { runGraph, scratch } from "../../support/graph.ts";
import { bytesOf, copying, hex, read, saved, VALUES, write } from "./support.ts";

// Little-endian files, built as MathWorks' "MAT-File Format" lays them out.
const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);
function element(type, content) {
  const data = Buffer.from(content);
  const small = data.length > 0 && data.length <= 4;
  const bytes = Buffer.concat([small ? words(type + 65536 * data.length) : words(type, data.length), data]);
  return Buffer.concat([bytes, Buffer.alloc(-bytes.length & 7)]);
}
const array = (name, flags, dims, ...parts) =>
  element(14, Buffer.concat([element(6, words(flags, 0)), element(5, words(...dims)), element(1, name), ...parts]));
const doubles = (values) => element(9, Float64Array.from(values).buffer);
const real = (name, values, dims = [1, values.length]) => array(name, 6, dims, doubles(values));
function struct(name, fields) {
  const names = Object.keys(fields).map((field) => field.padEnd(32, "\0"));
  return array(name, 2, [1, 1], element(5, words(32)), element(1, names.join("")), ...Object.values(fields));
}
const compressed = (bytes) => Buffer.concat([words(15, deflateSync(bytes).length), deflateSync(bytes)]);
const bytesIn = (...variables) => Buffer.concat([Buffer.from(`${"MATLAB 5.0".padEnd(124)}\0\x01IM`), ...variables]);
const mat = (...variables) => saved("a.mat", bytesIn(...variables));
const RAMP = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12];

describe("reading", () => {
  it.each([
    ["f64", 6, 9],
    ["f32", 7, 7],
    ["i8", 8, 1],
    ["u8", 9, 2],
    ["i16", 10, 3],
    ["u16", 11, 4],
    ["i32", 12, 5],
    ["u32", 13, 6],
  ])("scales %s as in a raw file", async (code, kind, type) => {
    const path = mat(array("x", kind, [4, 1], element(type, bytesOf(code.replace(/^/, "r")))));
    expect(await read(path)).toMatchObject({ type: "real", values: VALUES, rate: undefined, warnings: [] });
  });

  it("does not scale doubles that are stored as integers, with each part in its own way", async () => {
    const x = array("x", 0x806, [1, 2], element(2, [200, 3]), element(3, Int16Array.of(-300, 4).buffer));
    for (const path of [mat(x), mat(compressed(x))]) {
      expect(await read(path)).toMatchObject({ type: "complex", values: [200, -300, 3, 4] });
      expect((await read(path, {}, 1)).values).toEqual([3, 4]);
    }
  });

  it("gives logicals as bits, and 64-bit integers as they are", async () => {
    expect(await read(mat(array("b", 0x209, [3, 1], element(2, [1, 0, 1]))))).toMatchObject({
      type: "bits",
      values: [1, 0, 1],
    });
    expect((await read(mat(array("n", 14, [1, 2], element(12, BigInt64Array.of(-1n, 7n).buffer))))).values).toEqual([
      -1, 7,
    ]);
  });

  it("takes a matrix for channels, along its longer side", async () => {
    const shaped = (...dims) => mat(compressed(real("m", RAMP, dims)));
    await expect(read(shaped(4, 3))).rejects.toThrow(/m \(4×3 double\) .* not one stream; pick one of its 3 channels/);
    expect((await read(shaped(4, 3), { channel: 1 })).values).toEqual([5, 6, 7, 8]);
    expect(await read(shaped(3, 4), { channel: 1 })).toMatchObject({
      values: [2, 5, 8, 11],
      warnings: [expect.stringMatching(/rows are taken as the channels/)],
    });
    expect(await read(shaped(3, 4), { channel: 1, channels: 4 })).toMatchObject({ values: [4, 5, 6], warnings: [] });
    expect(await read(shaped(2, 6))).toMatchObject({ type: "complex", values: RAMP });
    expect((await read(shaped(6, 2))).values.slice(0, 4)).toEqual([1, 7, 2, 8]);
    await expect(read(shaped(2, 3, 2))).rejects.toThrow(/save m\(:\)/);
  });

  it("finds the samples and their rate among other variables", async () => {
    const note = array("note", 4, [1, 2], element(16, "hi"));
    const path = mat(real("t", [0, 1, 2, 3]), note, real("Fs", [8000]), real("fc", [1e9]), real("y", VALUES));
    expect(await read(path)).toMatchObject({ values: VALUES, rate: 8000, warnings: [] });
    expect(await read(path, { sample_rate: 8e6 })).toMatchObject({
      rate: 8e6,
      warnings: [expect.stringMatching(/Fs = 8000/)],
    });
    await expect(read(path, { variable: "note" })).rejects.toThrow(/note is text; set variable to one of y/);
    const twice = await read(mat(real("fs", [1]), real("Fs", [2]), real("y", VALUES)));
    expect(twice).toMatchObject({ rate: undefined, warnings: [expect.stringMatching(/rate is not known/)] });
  });

  it("asks which array is meant, also inside structs and cells", async () => {
    const rx = struct("rx", { iq: real("", VALUES), fs: real("", [48000]) });
    const path = mat(compressed(rx), real("fs", [10]), array("c", 1, [1, 2], element(14, ""), real("", RAMP)));
    await expect(read(path)).rejects.toThrow("set variable to one of rx.iq (1×4 double), c{2} (1×12 double)");
    for (const variable of ["rx", "rx.iq"])
      expect(await read(path, { variable })).toMatchObject({ values: VALUES, rate: 48000 });
    expect(await read(path, { variable: "c{2}" })).toMatchObject({ values: RAMP, rate: 10 });
    await expect(read(path, { variable: "tx" })).rejects.toThrow(/has no variable tx/);
  });

  it("names truncation wherever the file is cut, and damage", async () => {
    for (const x of [real("x", RAMP), compressed(real("x", RAMP))]) {
      const bytes = bytesIn(real("fs", [8]), x);
      for (const length of [20, 130, 195, bytes.length - 1])
        await expect(read(saved("a.mat", bytes.subarray(0, length)))).rejects.toThrow(/is truncated/);
      const late = await read(mat(x, real("fs", [8]).subarray(0, 20)));
      expect(late).toMatchObject({ values: RAMP, warnings: [expect.stringMatching(/last 20 bytes/)] });
    }
    await expect(read(mat(real("x", RAMP, [13, 1])))).rejects.toThrow(/x does not have the 13 numbers/);
    const long = compressed(
      real(
        "x",
        Array.from({ length: 1500 }, (_, i) => Math.sin(i)),
      ),
    );
    long[long.length - 1] ^= 1;
    await expect(read(mat(long))).rejects.toThrow(/is damaged/);
  });

  it.each([
    ["version 7.3", `${"MATLAB 7.3 MAT-file".padEnd(124)}\0\x02IM`],
    ["version 4", Buffer.concat([words(0, 1, 1, 0, 2), hex("7800 000000000000f03f")])],
    ["Octave's text format", "# Created by Octave 7.3.0\n# name: x\n"],
  ])("refuses %s, with the way to save it", (what, bytes) =>
    expect(read(saved("a.mat", bytes))).rejects.toThrow(new RegExp(`${what}.*'-v7'`)),
  );

  it("reads raw samples under that ending, with a warning", async () => {
    const found = await read(saved("a.mat", bytesOf("cf32")));
    expect(found).toMatchObject({ values: VALUES, warnings: [expect.stringMatching(/no MAT-file/)] });
  });
});

describe("writing", () => {
  const open = (path, settings, type, start = 0) => fileSink.writer({ path, ...settings }, { type, start, warn() {} });

  it("gives a column, and the rate as fs", async () => {
    const path = await write("o.mat", VALUES, { format: "cf64", variable: "signal", sample_rate: 8000 });
    expect(readFileSync(path).subarray(124, -72)).toEqual(
      bytesIn(array("signal", 0x806, [2, 1], doubles([-1, 0]), doubles([0.5, -0.25]))).subarray(124),
    );
    expect(await read(path)).toMatchObject({ values: VALUES, rate: 8000 });
  });

  it.each(["cf32", "cf64_be", "ci16", "cu8", "rf32", "ri32_be", "ru16"])(
    "reads %s back, channel by channel",
    async (format) => {
      const type = format[0] === "c" ? "complex" : "real";
      const path = await write("o.mat", [...VALUES, ...VALUES], { format, channels: 3 }, { type });
      const expected =
        type === "complex"
          ? [
              [-1, 0.5, 0, -0.25],
              [0, -0.25, 0, 0],
              [-1, 0.5, 0, 0],
            ]
          : [
              [-1, -0.25, 0],
              [0.5, -1, -0.25],
              [0, 0.5, 0],
            ];
      for (const [channel, values] of expected.entries())
        expect(await read(path, { channel })).toMatchObject({ type, values, warnings: [] });
    },
  );

  it.each([
    ["complex", 3, Float32Array.from({ length: 44 }, (_, i) => i)],
    ["bits", 1, Uint8Array.from({ length: 22 }, (_, i) => (i * i) % 3)],
    ["bits", 2, Uint8Array.from({ length: 22 }, (_, i) => (i * i) % 3)],
  ])("goes on from an interrupted or a finished file of %s items on %i channels", async (type, channels, x) => {
    const [folder, width] = [scratch(), x.length / 22];
    async function run(name, from, to, end) {
      const writer = await open(join(folder, name), { channels, sample_rate: 8 }, type, from);
      await writer.write(x.slice(from * width, to * width));
      await writer[end]();
    }
    await run("whole.mat", 0, 22, "commit");
    for (const end of ["close", "commit"]) {
      await run(`${end}.mat`, 0, 14, end);
      await run(`${end}.mat`, 11, 22, "commit");
      expect(readFileSync(join(folder, `${end}.mat`))).toEqual(readFileSync(join(folder, "whole.mat")));
    }
    expect(readdirSync(folder)).toHaveLength(3);
    const { values } = await read(join(folder, "whole.mat"), { channel: 0 });
    expect(values).toEqual([...x].filter((_, i) => Math.floor(i / width) % channels === 0));
  });

  it("passes on a MAT-file that comes as bits", async () => {
    const [path, out] = [mat(real("x", RAMP)), join(scratch(), "o.mat")];
    await runGraph(copying({ path, format: "bits" }, { path: out }));
    expect(readFileSync(out)).toEqual(readFileSync(path));
  });

  it("fails at 2 GiB, and keeps the items", async () => {
    const partial = saved("o.mat.partial", "");
    const [path, items] = [partial.slice(0, -8), 2 ** 28 - 40];
    truncateSync(partial, 8 * items);
    const writer = await open(path, {}, "complex", items);
    await expect(writer.write(new Float32Array(80))).rejects.toThrow(
      /2 GiB.*268435456 items .*o.mat.partial, as raw cf32/,
    );
    await writer.close();
    expect([statSync(partial).size, existsSync(path)]).toEqual([2 ** 31, false]);
  });
});
