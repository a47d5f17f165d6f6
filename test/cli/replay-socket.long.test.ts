import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { chirpflow, ROOT } from "../support/cli.ts";
import { scratch, writeGraph } from "../support/graph.ts";

it("refuses to replay a source that read a socket", async () => {
  const folder = scratch();
  const radio = `import { defineBlock } from ${JSON.stringify(`${ROOT}dist/index.js`)};
    export const radio = defineBlock({ name: "radio", summary: "Opens nothing.", outputs: { out: "real" },
      sizes: () => ({ out: 1 }), uses: () => [{ connects: "tcp://127.0.0.1:1" }], create: () => ({ work() {} }) });`;
  writeFileSync(join(folder, "radio.mjs"), radio);
  writeGraph({ plugins: ["./radio.mjs"], blocks: { rx: { type: "radio" }, sink: { type: "null_sink" } } }, folder);
  await chirpflow(folder, "run", "graph.yaml", "--frames", 1, "--workers", 1, "--out", "out");
  const { status, stderr } = await chirpflow(folder, "replay", "out", "--frame", 0, "--plugin", "./radio.mjs");
  expect([status, stderr]).toEqual([2, expect.stringContaining('block "rx" connects to tcp://127.0.0.1:1')]);
});
