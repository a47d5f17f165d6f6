import { spawnSync } from "node:child_process";
import { expect, it } from "vitest";
import { BIN, start } from "../../support/cli.ts";
import { scratch, writeGraph } from "../../support/graph.ts";
import { bytesOf, copying } from "./support.ts";

it("is a filter whose standard output holds nothing but samples", () => {
  const cwd = scratch();
  const graph = writeGraph(copying({ path: "-", format: "cu8" }, { path: "-" }), cwd);
  const run = (...flags) => spawnSync(process.execPath, [BIN, "run", graph, ...flags], { cwd, input: bytesOf("cu8") });
  expect(run()).toMatchObject({ status: 0, stdout: bytesOf("cf32") });
  const { status, stderr } = run("--json");
  expect([status, String(stderr)]).toEqual([2, expect.stringMatching(/"sink" and --json would both write/)]);
});

it("stops when the pipe is closed", async () => {
  const cwd = scratch();
  const graph = writeGraph({ blocks: { zeros: { type: "null_source" }, sink: { type: "file_sink", path: "-" } } }, cwd);
  const { child, done } = start(cwd, "run", graph, "--frames", 1e9);
  child.stdout.once("data", () => child.stdout.destroy());
  expect(await done).toMatchObject({ status: 1, stderr: expect.stringMatching(/has closed the pipe\n$/) });
});
