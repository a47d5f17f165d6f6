import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, vi } from "vitest";
import { writeResults } from "../../src/host/output-folder.ts";
import { runGraph, scratch } from "../support/graph.ts";
import { smallLink } from "../support/links.ts";

const disk = vi.hoisted(() => ({ filesLeft: Infinity }));

vi.mock("node:fs", async (original) => {
  const fs = await original();
  const writeFileSync = (file, text) => {
    if (disk.filesLeft-- > 0) return fs.writeFileSync(file, text);
    fs.writeFileSync(file, text.slice(0, 10));
    throw Object.assign(new Error("ENOSPC: no space left on device, write"), { code: "ENOSPC" });
  };
  return { ...fs, writeFileSync };
});

it("names a full disk, and leaves the earlier results as they were", async () => {
  const folder = scratch();
  const contents = () => readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")]);
  const [first, second] = [await runGraph(smallLink(), { frames: 20 }), await runGraph(smallLink(), { frames: 30 })];
  await writeResults(folder, first);
  const before = contents();
  disk.filesLeft = 2;
  await expect(writeResults(folder, second)).rejects.toThrow(/^cannot write .*report\.html: the disk is full$/);
  expect(contents()).toEqual(before);
});
