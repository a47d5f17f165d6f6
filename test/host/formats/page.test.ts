import { join } from "node:path";
import { expect, it } from "vitest";
import { followPage } from "../../support/pages.ts";
import { read } from "./support.ts";

it("has examples that take a tone through SigMF and WAV to two swapped channels", async () => {
  const { folder } = await followPage("docs/files.md");
  const { rate, values } = await read(join(folder, "swapped.sigmf-meta"));
  expect([rate, values.length]).toEqual([48000, 48000]);
  const errors = values.map((value, n) => Math.abs(value - 0.5 * Math.sin((2 * Math.PI * n) / 48)));
  expect(errors.reduce((a, b) => Math.max(a, b))).toBeLessThan(2 ** -15);
});
