import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync, rmSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { fileSink } from "../../../host/blocks/index.ts";
import { peeking } from "../../../host/formats/reading/inspect.ts";
import { BIN, ROOT } from "../../support/cli.ts";
import { scratch, writeGraph } from "../../support/graph.ts";
import { describeWith, findProgram } from "../../support/optional.ts";
import { bytesOf, copying, read, saved, VALUES } from "./support.ts";

const python = [findProgram(["python3"], "GNURADIO_PYTHON"), "/usr/bin/python3"].find(
  (program) => program && spawnSync(program, ["-c", "import gnuradio"]).status === 0,
);

describeWith(python, "a Python with GNU Radio")("GNU Radio's File Meta Sink", (program) => {
  it("writes files that we read, with headers inline or detached", async () => {
    const folder = scratch();
    execFileSync(program, [join(ROOT, "test/host/formats/meta-sink.py")], { cwd: folder });
    const expected = {
      type: "complex",
      values: Array.from({ length: 70 }, (_, i) => (i >> 1) / 128),
      rate: 48000,
      warnings: [],
    };
    for (const name of ["floats", "shorts"]) {
      expect(await read(join(folder, `inline-${name}.dat`)), name).toMatchObject(expected);
      expect(await read(join(folder, `detached-${name}.dat`), { sample_rate: 48000 }), name).toMatchObject(expected);
    }
  });
});

describeWith(findProgram(["sox"], "SOX"), "SoX")("SoX", (sox) => {
  const shorts = Int16Array.from({ length: 100_000 }, (_, i) => 30000 * Math.sin(i * i));
  const floats = Buffer.from(Float32Array.from(shorts, (value) => value / 32768).buffer);
  const piping = (encoding) => `cat in.raw | "${sox}" -V1 -t raw -r 48000 -c 2 -b 16 -e signed - ${encoding} -t wav -`;
  const run = `"${process.execPath}" "${BIN}" run graph.yaml`;

  it.each([
    ["a saved file", "in.wav", `${piping("-b 24")} | cat > in.wav; ${run}`],
    ["standard input", "-", `${piping("-b 16")} | ${run}`],
    ["a named pipe", "in.wav", `mkfifo in.wav; (${piping("-e float -b 32")} > in.wav &); ${run}`],
  ])("pipes a WAV of unknown length that we read from %s", (_, path, command) => {
    const cwd = scratch();
    saved("in.raw", Buffer.from(shorts.buffer), cwd);
    writeGraph(copying({ path, sample_rate: 48000 }, { path: "out.cf32" }), cwd);
    const { status, stderr } = spawnSync("sh", ["-c", command], { cwd, encoding: "utf8" });
    expect([status, stderr.match(/warning: .*/g)]).toEqual([0, [expect.stringMatching(/gives no length/)]]);
    expect(readFileSync(join(cwd, "out.cf32")).equals(floats)).toBe(true);
  });
});

const COUNT_FRAMES = `import ctypes, ctypes.util, sys
info = (ctypes.c_int64 * 4)()
ctypes.CDLL(ctypes.util.find_library("sndfile")).sf_open(sys.argv[1].encode(), 0x10, info)
print(info[0])`;

describeWith(python, "a Python with GNU Radio")("GNU Radio's libsndfile", (program) => {
  it("reads the RF64 that a sink turns to at 4 GiB, and that a resumed run extends", async () => {
    const path = join(scratch(), "long.wav");
    async function append(start, times, end) {
      const writer = await fileSink.writer({ path, format: "ci16", sample_rate: 8000 }, { type: "complex", start });
      for (let i = 0; i < times; i++) await writer.write(Float32Array.from(VALUES));
      await writer[end]();
    }
    // A sparse file stands for the run up to here.
    const start = 2 ** 30 - 30;
    await append(0, 1, "close");
    truncateSync(`${path}.partial`, 44 + 4 * start);
    await append(start, 22, "close");
    await append(start + 40, 1, "commit");
    expect(await read(path, {}, start)).toMatchObject({ values: Array(21).fill(VALUES).flat(), warnings: [] });
    const frames = execFileSync(program, ["-c", COUNT_FRAMES, path]);
    expect(Number(String(frames))).toBe(start + 42);
    expect(peeking(path, (bytes) => bytes(Buffer.alloc(8), 80))).toEqual(bytesOf("ci16"));
    rmSync(path);
  }, 120_000);
});
