import { readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { fileSink, fileSource } from "../../host/blocks/index.ts";
import { BUILT_IN } from "../../host/built-in.ts";
import { openCheckpoints } from "../../host/checkpoint/store.ts";
import { admit } from "../../host/cluster/admission.ts";
import { writeJob } from "../../host/cluster/messages.ts";
import { nodeHost } from "../../host/node-host.ts";
import { guarded } from "../../host/plugin/guard.ts";
import { refuseClashes } from "../../host/resources/clashes.ts";
import { defineBlock } from "../../runtime/block/define.ts";
import { addressesClash } from "../../runtime/block/resources.ts";
import { resultsOf, scratch } from "../support/graph.ts";
import { loadIn, recording } from "./formats/support.ts";

const plugin = (spec) => guarded(defineBlock({ summary: "For a test.", inputs: { in: "any" }, ...spec }), "mine.ts");
const idle = async () => {};
const params = { list: { type: "array" } };
const BLOCKS = [
  guarded({ ...fileSource, name: "my_source" }, "mine.ts"),
  guarded({ ...fileSink, name: "my_sink" }, "mine.ts"),
  // These declare what their parameter says, and open nothing.
  plugin({
    name: "outlet",
    params,
    uses: ({ list }) => list,
    writer: async () => ({ write: idle, commit: idle, close: idle }),
  }),
  plugin({ name: "inner", params, uses: ({ list }) => list, create: () => ({ work() {} }) }),
  plugin({
    name: "undeclared",
    params: { files: { type: "array", items: { type: "string", format: "input-path" } } },
    create: () => ({ work() {} }),
  }),
];
const registry = new Map([...BUILT_IN, ...BLOCKS.map((block) => [block.name, block])]);
const outlet = (...list) => ({ type: "outlet", list });
const inner = (...list) => ({ type: "inner", list });

/** A source that feeds each of the other blocks. */
function load(
  folder,
  { source = { type: "null_source", count: 2 }, ...takers },
  { frames = 40, host = nodeHost, ...rest } = {},
) {
  const connections = Object.keys(takers).map((name) => `source -> ${name}`);
  return loadIn(folder, { blocks: { source, ...takers }, connections, ...rest }, { registry, frames, host });
}

/** Runs with --resume, and gives what that said. */
async function resume(folder, blocks, frames) {
  const [experiment, notes] = [await load(folder, blocks, { frames }), []];
  await resultsOf(
    experiment,
    openCheckpoints(folder, experiment, true, (note) => notes.push(note)),
  );
  return notes.join("\n");
}

describe("file_source and file_sink under other names", () => {
  function recorded() {
    const folder = scratch();
    const path = recording(Buffer.alloc(800, 1), { "core:datatype": "ci8", "core:dataset": "a.dat" }, {}, folder);
    return { folder, source: { type: "my_source", path, count: 2 } };
  }

  it("keep a sink off the dataset of a recording, and off another sink's pair and partial file", async () => {
    const { folder, source } = recorded();
    const sink = (path) => ({ type: "my_sink", path });
    await expect(load(folder, { source, a: sink("a.dat") })).rejects.toThrow(
      /write over .*a.dat, which block "source" reads/,
    );
    await expect(load(folder, { a: sink("o.sigmf-meta"), b: sink("o.sigmf-data") })).rejects.toThrow(
      /would both write/,
    );
    const experiment = await load(folder, { a: sink("o.sigmf-meta"), b: sink("o.sigmf-data.partial") });
    expect(() => refuseClashes(experiment)).toThrow(/o.sigmf-data.partial, which block "a" writes/);
  });

  it("resume, and start again if a recording's samples are gone", async () => {
    const [folder, blocks] = [scratch(), { sink: { type: "my_sink", path: "o.sigmf-meta", format: "ci8" } }];
    await resume(folder, blocks, 20);
    rmSync(join(folder, "o.sigmf-meta"));
    expect(await resume(folder, blocks, 40)).toBe("Resuming after 16 frames.");
    rmSync(join(folder, "o.sigmf-data"));
    expect(await resume(folder, blocks, 60)).toMatch(/o.sigmf-data is no longer .* starts again/);
    expect(readFileSync(join(folder, "o.sigmf-data"))).toEqual(Buffer.alloc(240));
  });

  it("refuse to resume after a dataset has changed", async () => {
    const { folder, source } = recorded();
    const blocks = { source, sink: { type: "my_sink", path: "o.cf32" } };
    await resume(folder, blocks, 20);
    writeFileSync(join(folder, "a.dat"), Buffer.alloc(800, 2));
    await expect(resume(folder, blocks, 80)).rejects.toThrow(/the input .*a.dat changed/);
  });

  it("tell the host of a dataset whose absence fails the load", async () => {
    const [{ folder, source }, told] = [recorded(), []];
    rmSync(join(folder, "a.dat"));
    const host = { ...nodeHost, willRead: (file) => told.push(file) };
    await expect(load(folder, { source, sink: outlet() }, { host })).rejects.toThrow(/a.dat/);
    expect(told).toContain(join(folder, "a.dat"));
  });
});

describe("a plugin's declaration", () => {
  it("guards its files, also through a link", async () => {
    const folder = scratch();
    const [file, link] = ["x", "link"].map((name) => join(folder, name));
    await expect(load(folder, { a: inner({ reads: file }), b: outlet({ writes: file }) })).rejects.toThrow(
      /graph.yaml:\d+:\d+.*block "b" would write over .*x, which block "a" reads/s,
    );
    writeFileSync(file, "");
    symlinkSync(file, link);
    const aliased = await load(folder, { a: inner({ reads: file }), b: outlet({ writes: `${file}2`, partial: link }) });
    expect(() => refuseClashes(aliased)).toThrow(/link, which is the same file as .*x, which block "a" reads/);
  });

  it("shares standard output with no other block", async () => {
    const experiment = await load(scratch(), { a: outlet({ writes: "-" }), b: { type: "file_sink", path: "-" } });
    expect(() => refuseClashes(experiment)).toThrow('blocks "a" and "b" would both write standard output');
  });

  it("allows one listener on an address, and any number that connect", async () => {
    const [folder, address] = [scratch(), "tcp://127.0.0.1:5555"];
    const a = outlet({ listens: address });
    await expect(load(folder, { a, b: outlet({ listens: "tcp://*:5555" }) })).rejects.toThrow(
      /"a" and "b" would both listen/,
    );
    const swept = { variables: { n: 1 }, sweep: { n: [1, 2] } };
    await expect(load(folder, { a }, swept)).rejects.toThrow(/several points of the sweep would listen/);
    await load(folder, { a, b: outlet({ connects: address }), c: outlet({ connects: address }) });
    await expect(resume(folder, { a })).rejects.toThrow(`cannot resume: block "a" listens on ${address}`);
  });

  it.each([
    ["localhost:80", "tcp://127.0.0.1:80", true],
    ["tcp://[::]:80", "tcp://[::1]:80", true],
    ["ipc:///a", "ipc:///a", true],
    ["ipc:///a", "ipc:///b", false],
    ["tcp://127.0.0.1:80", "tcp://127.0.0.2:80", false],
    ["tcp://*:80", "udp://*:80", false],
    ["tcp://*:80", "tcp://*:81", false],
    ["tcp://*:0", "tcp://*:0", false],
  ])("compares %s with %s", (a, b, clash) =>
    expect([addressesClash(a, b), addressesClash(b, a)]).toEqual([clash, clash]),
  );

  it("is by default its path parameters, also those in a list", async () => {
    const folder = scratch();
    const blocks = { a: { type: "undeclared", files: ["x"] } };
    writeFileSync(join(folder, "x"), "1");
    await resume(folder, blocks, 20);
    writeFileSync(join(folder, "x"), "2");
    await expect(resume(folder, blocks, 40)).rejects.toThrow(/the input .*x changed/);
  });

  it("starts a block again that writes in `work`, whose file cannot be continued", async () => {
    const folder = scratch();
    const blocks = { a: inner({ writes: join(folder, "log") }) };
    await resume(folder, blocks, 20);
    expect(await resume(folder, blocks, 40)).not.toMatch(/after [1-9]/);
  });

  it.each([{ reads: "x" }, { writes: "x" }, { connects: "tcp://127.0.0.1:1" }])(
    "keeps `create` with %j off a cluster",
    async (use) => {
      const experiment = await load(scratch(), { a: inner(use) });
      const cluster = {
        capacity: 2,
        workers: 1,
        taskSeconds: 1,
        close: idle,
        run: () => Promise.reject(new Error("sent")),
      };
      expect((await resultsOf(experiment, { cluster })).points[0].frames).toBe(40);
      await expect(resultsOf(await load(scratch(), { a: outlet(use) }), { cluster })).rejects.toThrow("sent");
      const graph = JSON.stringify(experiment.runs[0].points[0].graph);
      const task = { graph, seed: 1, profile: false, batches: [{ first: 0, frames: 1, chunks: {} }] };
      expect(admit(writeJob({ plugins: {}, task }), { registry, plugins: {} }).refusal.reason).toMatch(/opens no file/);
    },
  );

  it.each([{ read: "x" }, { reads: 1 }, { reads: "x", writes: "y" }, "x"])("cannot hold %j", async (use) => {
    await expect(load(scratch(), { a: outlet(use) })).rejects.toThrow(
      /failed in uses: each entry needs one of.*mine\.ts/s,
    );
  });
});
