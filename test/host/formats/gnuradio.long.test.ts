import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, it } from "vitest";
import { ROOT } from "../../support/cli.ts";
import { scratch } from "../../support/graph.ts";
import { describeWith, findPython } from "../../support/optional.ts";
import { read, write } from "./support.ts";

describeWith(findPython("gnuradio"), "a Python with GNU Radio")("GNU Radio and NumPy", (program) => {
  it("read our files, and write files that we read", async () => {
    const folder = scratch();
    const values = Array.from({ length: 202 }, (_, i) => Math.round(8000 * Math.sin(i * i)) / 2 ** 15);
    const ours = { cf32: {}, "sigmf-meta": { format: "ci16" }, wav: { sample_rate: 96000 }, npy: {} };
    for (const [ending, settings] of Object.entries(ours)) await write(`ours.${ending}`, values, settings, { folder });
    execFileSync(program, [join(ROOT, "test/host/formats/exchange.py")], { cwd: folder });
    const theirs = { cf32: {}, ci16: { format: "ci16" }, wav: {}, npy: {} };
    for (const [ending, settings] of Object.entries(theirs)) {
      const found = await read(join(folder, `theirs.${ending}`), settings);
      expect(found, ending).toMatchObject({
        type: "complex",
        rate: ending === "wav" ? 96000 : undefined,
        values: values.map((value) => expect.closeTo(2 * value, 6)),
      });
    }
  });
});
