import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { beforeEach, expect, it, vi } from "vitest";
import { writeResults } from "../../host/results/output-folder.ts";
import { readResults } from "../../host/results/read.ts";
import { writeReport } from "../../host/results/report-folder.ts";
import { runGraph, scratch } from "../support/graph.ts";
import { smallLink } from "../support/links.ts";

const faults = vi.hoisted(() => ({ writesLeft: Infinity }));
beforeEach(
  () => void Object.assign(faults, { writesLeft: Infinity, held: "", code: "", refusals: Infinity, charts: false }),
);

vi.mock("node:fs", async (original) => {
  const fs = await original();
  const writeFileSync = (file, text) => {
    if (faults.writesLeft-- > 0) return fs.writeFileSync(file, text);
    fs.writeFileSync(file, text.slice(0, 10));
    throw Object.assign(new Error("ENOSPC: no space left on device, write"), { code: "ENOSPC" });
  };
  // As Windows treats a file that Excel has open.
  const renameSync = (from, to) => {
    if (![from, to].includes(faults.held) || faults.refusals-- <= 0) return fs.renameSync(from, to);
    throw Object.assign(new Error(faults.code), { code: faults.code });
  };
  return { ...fs, writeFileSync, renameSync };
});

vi.mock("../../report/plot/draw.ts", async (original) => {
  const { drawChart } = await original();
  return { drawChart: (...words) => (faults.charts ? Promise.reject(new RangeError("too big")) : drawChart(...words)) };
});

const [first, second] = [await runGraph(smallLink(), { frames: 20 }), await runGraph(smallLink(), { frames: 30 })];
const framesIn = (folder) => readResults(folder).results.points[0].frames;
const filesIn = (folder) =>
  readdirSync(folder, { withFileTypes: true }).flatMap((entry) =>
    entry.isFile() ? [[entry.name, readFileSync(join(folder, entry.name), "utf8")]] : [],
  );

async function usedFolder() {
  const folder = await writeResults(scratch(), first);
  return { folder, before: filesIn(folder) };
}

it("names a disk with no room for the results, and leaves the earlier ones as they were", async () => {
  const { folder, before } = await usedFolder();
  faults.writesLeft = 0;
  await expect(writeResults(folder, second)).rejects.toThrow(/^cannot write .*results\.json: the disk is full$/);
  expect(filesIn(folder)).toEqual(before);
});

it("keeps the results, and nothing of an earlier report, on a disk with no room for theirs", async () => {
  const { folder } = await usedFolder();
  faults.writesLeft = 1;
  await expect(writeResults(folder, second)).rejects.toThrow(/^cannot write .*report\.html: the disk is full$/);
  expect(readdirSync(folder)).toEqual(["results.json"]);
  expect(framesIn(folder)).toBe(30);
});

it("loses only the figure that cannot be drawn", async () => {
  const folder = scratch();
  faults.charts = true;
  await expect(writeResults(folder, second)).rejects.toThrow('cannot draw the figure "ber": too big');
  expect(readdirSync(folder)).toEqual(["flowgraph.svg", "report.html", "results.csv", "results.json"]);
  expect(readFileSync(join(folder, "report.html"), "utf8")).toContain("It could not be drawn: too big");
});

it.each([
  ["results.csv", "EBUSY"],
  ["ber.svg", "EPERM"],
  ["results.json", "EPERM"],
])("mixes no old and new files while %s is held open", async (name, code) => {
  const { folder, before } = await usedFolder();
  Object.assign(faults, { held: join(folder, name), code });
  await expect(writeResults(folder, second)).rejects.toThrow(new RegExp(`${name}: it is open .* are in .*new-1$`));
  expect(filesIn(folder)).toEqual(before);
  expect(framesIn(join(folder, "new-1"))).toBe(30);
  expect(readdirSync(join(folder, "new-1"))).toEqual(before.map(([file]) => basename(file)));
});

it("leaves a report whole when it cannot be rebuilt", async () => {
  const { folder, before } = await usedFolder();
  Object.assign(faults, { held: join(folder, "flowgraph.svg"), code: "EBUSY" });
  const rebuilding = writeReport(folder, second, [join(folder, "results.json")], expect.unreachable);
  await expect(rebuilding).rejects.toThrow(/flowgraph\.svg: it is open/);
  expect(filesIn(folder)).toEqual(before);
});

it("waits for a file that is held for a moment", async () => {
  const { folder } = await usedFolder();
  Object.assign(faults, { held: join(folder, "results.csv"), code: "EPERM", refusals: 2 });
  expect(framesIn(await writeResults(folder, second))).toBe(30);
});
