import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { loadGraph } from "../../support/graph.ts";
import { bytesOf, copying, hex, read, saved, VALUES, write } from "./support.ts";

function word(value, bytes) {
  const buffer = Buffer.alloc(bytes);
  buffer.writeUIntLE(value, 0, bytes);
  return buffer;
}
const joined = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part, "latin1")));

describe("WAV", () => {
  const chunk = (id, body, size = body.length) => joined(id, word(size, 4), body, Buffer.alloc(body.length % 2));
  const fmt = (encoding, channels, bits, more = "") => {
    const row = (channels * bits) / 8;
    const fields = [word(encoding, 2), word(channels, 2), word(8000, 4), word(8000 * row, 4), word(row, 2)];
    return chunk("fmt ", joined(...fields, word(bits, 2), hex(more)));
  };
  const riff = (...chunks) => chunk("RIFF", joined("WAVE", ...chunks));
  const wav = (...chunks) => saved("in.WAV", riff(...chunks));
  const SHORTS = chunk("data", bytesOf("ri16"));

  it.each(["u8", "i16", "i24", "i32", "f32", "f64"])("reads %s, plain and extensible", async (number) => {
    const [encoding, bits] = [number[0] === "f" ? 3 : 1, Number(number.slice(1))];
    const data = chunk("data", bytesOf(`r${number}`));
    const note = chunk("LIST", Buffer.from("odd"));
    expect(await read(wav(note, fmt(encoding, 1, bits), data, note))).toMatchObject({
      type: "real",
      rate: 8000,
      values: VALUES,
    });
    const extension = `1600 ${word(bits, 2).toString("hex")} 03000000 0${encoding}00 00000000100080 0000aa00389b71`;
    expect(await read(wav(fmt(0xfffe, 2, bits, extension), data))).toMatchObject({ type: "complex", values: VALUES });
  });

  it("gives one channel of two if it is asked for", async () => {
    expect(await read(wav(fmt(1, 2, 16), SHORTS), { channel: 1 })).toMatchObject({
      type: "real",
      values: [0.5, -0.25],
    });
  });

  it("reads RF64, and a file whose recorder never wrote the length", async () => {
    const open = chunk("data", bytesOf("ri16").subarray(0, 6), 0xffffffff);
    const sizes = chunk("ds64", hex("0000000000000000 0600000000000000 0000000000000000 00000000"));
    const long = await read(saved("in.wav", joined("RF64", riff(sizes, fmt(1, 1, 16), open).subarray(4))));
    expect([long.values, long.warnings]).toEqual([VALUES.slice(0, 3), []]);
    const killed = await read(
      saved("in.wav", joined(riff(fmt(1, 1, 16), chunk("data", Buffer.of())), bytesOf("ri16"))),
    );
    expect([killed.values, killed.warnings]).toEqual([VALUES, [expect.stringMatching(/gives no length/)]]);
  });

  it("calls a file truncated if it is cut before its samples", async () => {
    const bytes = riff(fmt(1, 1, 16), SHORTS);
    for (let size = 0; size < 44; size++)
      await expect(read(saved("in.wav", bytes.subarray(0, size))), `${size}`).rejects.toThrow(/is truncated/);
    await expect(read(wav(fmt(7, 1, 8), SHORTS))).rejects.toThrow(/the encoding 7 with 8 bits/);
  });

  it("writes I and Q as stereo, and pads an odd size", async () => {
    const stereo = await write("o.wav", VALUES, { format: "ci16", sample_rate: 8000 });
    expect(readFileSync(stereo)).toEqual(riff(fmt(1, 2, 16), SHORTS));
    const odd = await write("o.wav", VALUES.slice(0, 3), { format: "ru8", sample_rate: 8000 }, { type: "real" });
    expect(readFileSync(odd)).toEqual(riff(fmt(1, 1, 8), chunk("data", hex("00c080"))));
  });

  it("needs a rate and a format that WAV has", () =>
    expect(loadGraph(copying({ path: saved("in", "") }, { path: "o.wav", format: "ci8" }))).rejects.toThrow(
      /needs a sample rate.*cannot hold ci8/s,
    ));
});

describe(".npy", () => {
  const bytes = (descr, shape, data, { fortran = "False", version = 1 } = {}) => {
    const text = `{'descr': ${descr}, 'fortran_order': ${fortran}, 'shape': ${shape}, }\n`;
    return joined("\x93NUMPY", Buffer.of(version, 0), word(text.length, version === 1 ? 2 : 4), text, data);
  };
  const npy = (...parts) => saved("in.npy", bytes(...parts));

  it.each([
    ["'<c8'", "(2,)", "cf32", "complex", 1],
    ["'>c16'", "(2,)", "cf64_be", "complex", 2],
    ["'>f4'", "(4, 1)", "rf32_be", "real", 3],
    ["'<i2'", "(1, 4)", "ri16", "real", 1],
    ["'|u1'", "(2L, 2L)", "ru8", "complex", 1],
  ])("reads %s of shape %s", async (descr, shape, format, type, version) => {
    expect(await read(npy(descr, shape, bytesOf(format), { version }))).toMatchObject({ type, values: VALUES });
  });

  it("reads columns in either order, and bools as bits", async () => {
    const [c, f] = ["False", "True"].map((fortran) => npy("'<f8'", "(2, 2)", bytesOf("rf64"), { fortran }));
    expect((await read(c, { channel: 1 })).values).toEqual([0.5, -0.25]);
    expect((await read(f, { channel: 1 })).values).toEqual([0, -0.25]);
    expect((await read(f)).values).toEqual([-1, 0, 0.5, -0.25]);
    expect(await read(npy("'|b1'", "(4,)", hex("01000101")))).toMatchObject({ type: "bits", values: [1, 0, 1, 1] });
  });

  it.each([
    ["'|O'", "(1,)", /pickled Python objects/],
    ["[('re', '<f4')]", "(1,)", /array of records/],
    ["'<i8'", "(1,)", /dtype "<i8".*astype/],
    ["'<c8'", "(2, 2)", /shape \(2, 2\).*ravel.*channel/],
    ["'<c8'", "(5,)", /truncated: its header promises 40 bytes of samples, and it has 32/],
  ])("refuses %s of shape %s", (descr, shape, message) =>
    expect(read(npy(descr, shape, Buffer.alloc(32)))).rejects.toThrow(message),
  );

  it("calls a file truncated wherever it is cut", async () => {
    const whole = bytes("'<f4'", "(4,)", bytesOf("rf32"));
    for (let size = 0; size < whole.length; size += 3)
      await expect(read(saved("in.npy", whole.subarray(0, size))), `${size}`).rejects.toThrow(/is truncated/);
  });

  it("writes the shape, and completes the last row", async () => {
    const file = readFileSync(await write("o.npy", VALUES, { channels: 3, format: "ri16_be" }, { type: "real" }));
    expect(file.toString("latin1", 10, 128).trimEnd()).toBe(
      "{'descr': '>i2', 'fortran_order': False, 'shape': (2, 3), }",
    );
    expect(file.subarray(128)).toEqual(hex("8000 4000 0000 e000 0000 0000"));
  });
});

describe("CSV", () => {
  it.each(['Report\n""\nvalue\n-1\n0.5\n', "```csv\nvalue\n-1\n0.5\n```\n"])(
    "finds the numbers in %j",
    async (text) => {
      expect((await read(saved("in.csv", text))).values).toEqual([-1, 0.5]);
      await expect(read(saved("in.csv", text.replace("-1", '""')))).rejects.toThrow(/is empty/);
    },
  );

  it("gives symbols, real or complex", async () => {
    const path = saved("in.csv", "\uFEFFI;Q\r\n-1;0,5\r\n\r\n0;-0,25\r\n");
    expect(await read(path)).toMatchObject({ type: "complex", values: VALUES });
    expect(await read(path, { columns: "Q" })).toMatchObject({ type: "real", values: [0.5, -0.25] });
    expect((await read(path, { columns: "Q", format: "cf32" })).values).toEqual([0.5, 0, -0.25, 0]);
    await expect(read(saved("in.csv", "1\n2\nthree\n"))).rejects.toThrow(/in .*in.csv:3:1, "three" is not a number/);
  });

  it.each([
    ["o.csv", "complex"],
    ["o.txt", "complex"],
    ["o.csv", "real"],
  ])("writes %s so that every bit of a %s number comes back", async (name, type) => {
    const values = [1, 500, 0.1, -1 / 3, 1e-45, 3.4e38, 16777215, 0.99999994].map(Math.fround);
    const path = await write(name, values, {}, { type });
    expect(await read(path)).toMatchObject({ type, values });
    expect(readFileSync(path, "utf8")).toMatch(/^(re.im|value)\n1.500\n0\.1.-0\.33333334\n/s);
  });
});
