import { execFileSync, spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { fileSink } from "../../../host/blocks/index.ts";
import { ROOT } from "../../support/cli.ts";
import { scratch } from "../../support/graph.ts";
import { describeWith, findProgram } from "../../support/optional.ts";
import { read, saved } from "./support.ts";

const python = [findProgram(["python3"], "SCIPY_PYTHON"), "/usr/bin/python3"].find(
  (program) => program && spawnSync(program, ["-c", "import scipy.io"]).status === 0,
);

const SAMPLES = Float32Array.from({ length: 30 }, (_, i) => (i - 15) / 32);
const BITS = Uint8Array.from({ length: 30 }, (_, i) => (i * i) % 3);
/** Each format, and what a sample of 1 is stored as. */
const FORMATS = { cf32: 1, cf64_be: 1, rf64: 1, ri16: 2 ** 15, ci16: 2 ** 15, auto: 1 };

/** Has `run` double the variable of each file, on three channels, and save it as doubles under the name of `peer`. */
async function expectDoubled(peer, run) {
  const folder = scratch();
  const typeOf = (format) => ({ c: "complex", r: "real", a: "bits" })[format[0]];
  for (const format of Object.keys(FORMATS)) {
    const settings = { path: join(folder, `ours-${format}.mat`), format, channels: 3, sample_rate: 8000 };
    const writer = await fileSink.writer(settings, { type: typeOf(format), start: 0 });
    await writer.write(format === "auto" ? BITS : SAMPLES);
    await writer.commit();
  }
  run(folder);
  for (const [format, scale] of Object.entries(FORMATS)) {
    const width = format[0] === "c" ? 2 : 1;
    const last = [...(format === "auto" ? BITS : SAMPLES)].filter((_, i) => Math.floor(i / width) % 3 === 2);
    const found = await read(join(folder, `${peer}-${format}.mat`), { channel: 2 });
    expect(found, format).toMatchObject({ rate: 8000, values: last.map((value) => 2 * scale * value) });
  }
  return folder;
}

describeWith(python, "a Python with SciPy")("SciPy", (program) => {
  it("loads our MAT-files, and Python writes MAT-files and archives that we read", async () => {
    const folder = await expectDoubled("scipy", (cwd) =>
      execFileSync(program, [join(ROOT, "test/host/formats/peers.py")], { cwd }),
    );
    const archives = readdirSync(folder).filter((name) => /\.(sigmf|gz|zip)$/.test(name));
    expect(archives).toHaveLength(9);
    const values = Array.from({ length: 1000 }, (_, i) => [19000 + i, -2 * (19000 + i)]).flat();
    for (const name of ["nested.mat", ...archives])
      expect(await read(join(folder, name), {}, 19000), name).toMatchObject({ rate: 8000, values, warnings: [] });
    const damaged = readFileSync(join(folder, "stored.sigmf.zip")).fill(1, 1000, 1001);
    await expect(read(saved("a.sigmf.zip", damaged))).rejects.toThrow(/CRC-32 is wrong/);
  });
});

describeWith(findProgram(["octave-cli"], "OCTAVE"), "Octave")("Octave", (program) => {
  const octave = (cwd, code) => execFileSync(program, ["--norc", "--eval", code], { cwd, stdio: "pipe" });

  it("loads our MAT-files, and writes ones that we read", () =>
    expectDoubled("octave", (cwd) =>
      octave(
        cwd,
        `for f = glob('ours-*')'; load(f{1}); x = 2 * double(x); save('-v7', strrep(f{1}, 'ours', 'octave'), 'x', 'fs'); end`,
      ),
    ));

  it.each(["-text", "-binary", "-v4", "-hdf5", "-zip"])("mends a file saved with %s by the advice", async (option) => {
    const folder = scratch();
    octave(folder, `x = [1 2 3]; save ${option} old.mat x`);
    const { message } = await read(join(folder, "old.mat")).catch((error) => error);
    octave(folder, message.split(" run ")[1]);
    expect((await read(join(folder, "new.mat"))).values).toEqual([1, 2, 3]);
  });
});
