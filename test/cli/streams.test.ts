import { spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { BIN, start } from "../support/cli.ts";
import { scratch, writeGraph } from "../support/graph.ts";
import { smallLink } from "../support/links.ts";

const WRITTEN = ["results.json", "results.csv", "report.html"];
const words = () => ["run", writeGraph(smallLink()), "--frames", "2", "--workers", "1", "--out", "out", "--json"];

it("writes everything, with exit status 0, when nobody reads either stream", async () => {
  const folder = scratch();
  const { child, done } = start(folder, ...words());
  for (const stream of [child.stdout, child.stderr]) stream.destroy();
  expect((await done).status).toBe(0);
  expect(readdirSync(join(folder, "out"))).toEqual(expect.arrayContaining(WRITTEN));
});

it.runIf(existsSync("/dev/full"))("writes everything, says so and fails when standard output is full", () => {
  const cwd = scratch();
  const line = ["-c", '"$@" >/dev/full', "sh", process.execPath, BIN, ...words()];
  const { status, stderr } = spawnSync("sh", line, { cwd, encoding: "utf8" });
  expect(stderr).toMatch(/\nerror: cannot write to standard output: the disk is full\n$/);
  expect(status).toBe(1);
  expect(readdirSync(join(cwd, "out"))).toEqual(expect.arrayContaining(WRITTEN));
});
