import { linkSync, lstatSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { fileSink } from "../../../host/blocks/index.ts";
import { openCheckpoints } from "../../../host/checkpoint/store.ts";
import { refuseClashes } from "../../../host/resources/clashes.ts";
import { resultsOf, scratch } from "../../support/graph.ts";
import { bytesOf, copying, loadIn, recording, saved } from "./support.ts";

const DATA = bytesOf("cf32");

function folderOfLinks() {
  const folder = scratch();
  const path = (name) => join(folder, name);
  recording(DATA, { "core:datatype": "cf32_le", "core:dataset": "in.dat" }, {}, folder);
  for (const name of ["raw", "next.partial", "results.csv"]) saved(name, DATA, folder);
  symlinkSync("raw", path("soft"));
  symlinkSync(".", path("here"));
  symlinkSync("new", path("dangling"));
  linkSync(path("raw"), path("hard"));
  return folder;
}

async function check(document, resume = false) {
  const folder = folderOfLinks();
  openCheckpoints(folder, await loadIn(folder, document), resume, () => {});
}

function sinks(...paths) {
  const blocks = Object.fromEntries(paths.map((path, i) => [`sink${i}`, { type: "file_sink", path }]));
  const connections = Object.keys(blocks).map((name) => `source -> ${name}`);
  return { blocks: { source: { type: "null_source" }, ...blocks }, connections };
}

it.each([
  ["raw", "soft"],
  ["soft", "raw"],
  ["raw", "hard"],
  ["raw", "here/raw"],
  ["in.sigmf-meta", "in.dat"],
  ["in.sigmf-meta", "in.sigmf-data"],
  ["next.partial", "next"],
])("refuses to read %s and write %s", (input, output) =>
  expect(check(copying({ path: input }, { path: output }))).rejects.toThrow(
    /block "sink" would write over .*, which block "source" reads/,
  ),
);

it.each([
  ["new", "here/new"],
  ["new", "dangling"],
  ["sub/new", "here/sub/new"],
  ["new.sigmf-meta", "here/new.sigmf-data"],
])("refuses sinks on both %s and %s", (...paths) =>
  expect(check(sinks(...paths))).rejects.toThrow(/block "sink1" would write over .*, which block "sink0" writes/),
);

it("keeps the report off a run's own files", async () => {
  await expect(check(sinks("results.csv"))).rejects.toThrow(/the report would write over .*results.csv/);
  await expect(check(sinks("new", "other"))).resolves.toBeUndefined();
});

it("refuses a link to a file that loading read", async () => {
  const folder = folderOfLinks();
  const experiment = await loadIn(folder, sinks("here/graph.yaml"));
  expect(() => refuseClashes(experiment)).toThrow(/same file as .*graph.yaml, which is part of the experiment/);
});

it("gives a standard stream to one block at one point, and does not resume it", async () => {
  await expect(check(sinks("-", "-"))).rejects.toThrow(/"sink0" and "sink1" would both write standard output/);
  const swept = {
    ...copying({ path: "-", count: "$n" }, { path: `out_\${n}` }),
    variables: { n: 1 },
    sweep: { n: [1, 2] },
  };
  await expect(check(swept)).rejects.toThrow(/"source" would read standard input at several points/);
  await expect(check(sinks("-"), true)).rejects.toThrow(/cannot resume: block "sink0" writes standard output/);
});

it("writes through a symbolic link", async () => {
  const folder = folderOfLinks();
  await resultsOf(await loadIn(folder, copying({ path: "raw" }, { path: "dangling" })));
  expect([lstatSync(join(folder, "dangling")).isSymbolicLink(), readFileSync(join(folder, "new"))]).toEqual([
    true,
    DATA,
  ]);
});

it("does not publish what another run is writing to the same path", async () => {
  const path = saved("out", "earlier");
  const open = () => fileSink.writer({ path }, { type: "real", start: 0 });
  const [first, second] = [await open(), await open()];
  await expect(first.commit()).rejects.toThrow(/perhaps by another run/);
  await second.close();
  expect(readFileSync(path, "utf8")).toBe("earlier");
});
