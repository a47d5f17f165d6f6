import { readFileSync } from "node:fs";
import { Readable } from "node:stream";
import { gzipSync } from "node:zlib";
import { describe, expect, it, vi } from "vitest";
import { fileSource } from "../../../host/blocks/index.ts";
import { codecOf, FORMATS } from "../../../host/formats/raw/codec.ts";
import { scratch } from "../../support/graph.ts";
import { bytesOf, hex, read, saved, VALUES, write } from "./support.ts";

const wave = (sample) => Float32Array.from({ length: 4096 }, (_, i) => sample(i >> 1, i % 2));
const hash = (n, part) => 2 * ((Math.abs(Math.sin(12.9898 * n + 78.233 * part + 1)) * 43758.5453) % 1) - 1;
const SIGNALS = {
  tone: wave((n, part) => 0.5 * Math.cos(0.6283 * n - (part * Math.PI) / 2)),
  noise: wave(hash),
  weak: wave((n, part) => 0.002 * hash(n, part)),
  qpsk: wave((n, part) => 0.5 * Math.sign(hash(n >> 2, part)) + 0.01 * hash(n, part + 2)),
  offset: wave((n, part) => 0.39 + 0.05 * hash(n, part)),
  printable: wave((n) => 0.6 + 0.35 * Math.sin(n / 9)),
  decay: wave((n) => Math.exp(-n / 20)),
  silence: wave(() => 0),
};
const encoded = (signal, format) => Buffer.from(codecOf(format).encode(SIGNALS[signal]));

describe("a file with no known ending", () => {
  it.each([
    "-1 0.5\n0 -0.25\n",
    "I;Q\r\n-1;0,5\r\n0;-0,25\r\n",
    Buffer.from("\uFEFF-1.0\t0.5\n0.0\t-0.25\n", "utf16le"),
    "(-1+0.5j)\n(0-0.25j)\n",
  ])("is read as text if it is %j", async (text) => {
    expect(await read(saved("in.dat", text))).toMatchObject({ type: "complex", values: VALUES, warnings: [] });
    expect((await read(saved("in.cf32", text), { format: "cf32" })).values).toEqual(VALUES);
  });

  it("takes columns if it is text, and is refused if it has no numbers", async () => {
    expect((await read(saved("in.dat", "1 -1 7\n2 0.5 7\n"), { columns: 1 })).values).toEqual([-1, 0.5]);
    await expect(read(saved("in.dat", "Nothing was\nrecorded today.\n"))).rejects.toThrow(/holds text, not raw/);
    await expect(read(saved("in.dat", bytesOf("cf32")), { columns: 1 })).rejects.toThrow(/only for CSV/);
  });

  it.each(["wav", "npy"])("is read as %s if it is one", async (ending) => {
    const path = saved("in.raw", readFileSync(await write(`o.${ending}`, VALUES, { format: "ci16", sample_rate: 8 })));
    expect(await read(path)).toMatchObject({ values: VALUES, warnings: [] });
    expect((await read(path, { format: "ci16" })).values).toEqual(VALUES);
    expect((await read(path, { format: "ru8" })).warnings).toEqual([expect.stringMatching(/but is read as raw/)]);
  });

  it("takes a variable if it is a MAT-file", async () => {
    const path = saved("in.raw", readFileSync(await write("o.mat", VALUES, { variable: "iq" })));
    expect(await read(path, { variable: "iq" })).toMatchObject({ values: VALUES, warnings: [] });
  });

  it.each(["in.cf32.gz", "in.dat", "in.wav", "in.csv"])("is refused as %s if it is compressed", async (name) => {
    const path = saved(name, gzipSync(bytesOf("cf32")));
    await expect(read(path)).rejects.toThrow(/compressed with gzip.*gzip -dc < \S+ > \S+in(\.cf32|_unpacked\.\w+),/);
    expect((await read(path, { format: "bits" })).values.slice(0, 8).join("")).toBe("00011111");
  });

  it("is judged on a pipe too", async () => {
    const piped = (bytes) => {
      vi.spyOn(process, "stdin", "get").mockReturnValue(Readable.from([Buffer.from(bytes)]));
      return read("-");
    };
    await expect(piped(gzipSync("abc"))).rejects.toThrow(/pipe it through gzip -dc/);
    await expect(piped("0.5 0.25\n1.0 2.00\n")).rejects.toThrow(/standard input holds text/);
    expect((await piped(encoded("tone", "cu8"))).warnings).toEqual([expect.stringMatching(/absurd/)]);
  });
});

describe("GNU Radio's metadata", () => {
  const entry = (key, value) =>
    Buffer.concat([hex("09 07 02 00"), Buffer.of(key.length), Buffer.from(key), hex(value)]);
  const uint64 = (value) => `0b${value.toString(16).padStart(16, "0")}`;
  /** Of complex shorts at 48 kHz. */
  const header = (bytes) =>
    Buffer.concat([
      ...Object.entries({
        strt: uint64(150),
        bytes: uint64(bytes),
        cplx: "00",
        type: "03 00000001",
        size: "03 00000004",
        rx_time: `0c 00000002 ${uint64(0)} 04 0000000000000000`,
        rx_rate: "04 40e7700000000000",
        version: "03 00000000",
      }).map(([key, value]) => entry(key, value)),
      hex("06 06"),
    ]);
  const DATA = bytesOf("ci16");

  it("is passed over, also where the sink was never closed", async () => {
    const file = (last) => saved("in.dat", Buffer.concat([header(0), header(8), DATA, header(last), DATA]));
    const values = [...VALUES, ...VALUES];
    expect(await read(file(8))).toMatchObject({ type: "complex", rate: 48000, values, warnings: [] });
    expect(await read(file(0))).toMatchObject({ values, warnings: [expect.stringMatching(/gives no length/)] });
    expect(await read(file(80))).toMatchObject({ values, warnings: [expect.stringMatching(/is truncated/)] });
  });

  it("gives the format from a detached header", async () => {
    const headers = saved("in.dat.hdr", header(8));
    const path = saved("in.dat", DATA, headers.slice(0, -10));
    expect(await read(path)).toMatchObject({ values: VALUES, warnings: [expect.stringMatching(/48000 Hz/)] });
    expect((await read(path, { sample_rate: 48000 })).warnings).toEqual([]);
    await expect(read(headers)).rejects.toThrow(/detached headers, and no samples; read \S+in.dat$/);
  });
});

describe("raw numbers", () => {
  const folder = scratch();
  const findings = (name, bytes, format) =>
    fileSource.check({ path: saved(name, bytes, folder), channels: 1, format }).filter(Boolean);

  it.each(Object.keys(SIGNALS))("raise no alarm as %s in any format", (signal) => {
    for (const format of FORMATS.filter((each) => /^c(?!.*_le)/.test(each)))
      expect(findings(`${signal}.${format}`, encoded(signal, format)), format).toEqual([]);
  });

  it.each(["ci16", "ci16_be", "cu8", "ci8", "ci32", "cf64", "cf32_be", "cf64_be"])(
    "are absurd if %s is read as cf32",
    (format) => {
      const fix = format[1] === "f" ? `give format: ${format},` : "such as ci16";
      for (const signal of ["tone", "noise", "qpsk"].slice(0, format[1] === "f" ? 3 : 2))
        expect(findings(`${signal}-${format}.dat`, encoded(signal, format)), signal).toMatchObject([
          { message: expect.stringContaining("absurd"), fix: expect.stringContaining(fix), warning: true },
        ]);
    },
  );

  it("are doubted if floats have an integer's ending", () =>
    expect(findings("floats.cs16", encoded("noise", "cf32"))).toMatchObject([
      { fix: expect.stringContaining("cf32") },
    ]));
});
