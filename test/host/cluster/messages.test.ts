import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { BUILT_IN } from "../../../host/built-in.ts";
import { causeOf, parseAddress, workerCommand } from "../../../host/cluster/address.ts";
import { admit } from "../../../host/cluster/admission.ts";
import { decode, encode } from "../../../host/cluster/encoding.ts";
import { readReply, writeJob, writeReply } from "../../../host/cluster/messages.ts";
import { defineBlock } from "../../../runtime/block/define.ts";
import { InputError } from "../../../runtime/block/problems.ts";
import { loadGraph } from "../../support/graph.ts";
import { smallLink } from "../../support/links.ts";

const sent = (value) => decode(JSON.parse(JSON.stringify(encode(value))));

describe("the encoding", () => {
  it("keeps every bit of an array, and only the part that a view shows", () => {
    const bits = Uint32Array.of(1, 0x7fc00123, 0x80000000, 0xff800000, 1, 2);
    const got = sent(new Float32Array(bits.buffer).subarray(1, 5));
    expect(got).toBeInstanceOf(Float32Array);
    expect(new Uint32Array(got.buffer)).toEqual(bits.slice(1, 5));
    expect(sent(Uint8Array.of(0, 1, 1).subarray(1))).toStrictEqual(Uint8Array.of(1, 1));
  });

  it("keeps what JSON loses, and states that look like its own marks", () => {
    const state = { peak: -Infinity, mean: Number.NaN, zero: -0, none: undefined, odd: { $: ["number", "1"] } };
    expect(sent(state)).toStrictEqual(state);
    const anything = fc.anything({ withTypedArray: false, key: fc.constantFrom("$", "a", "b") });
    fc.assert(
      fc.property(anything, (value) => void expect(sent(value)).toEqual(value)),
      { seed: 1 },
    );
  });

  it("refuses what it would lose", () => {
    expect(() => encode({ counts: new Map() })).toThrow("a Map is not plain JSON");
  });
});

describe("a reply", () => {
  const from = { job: "0-0", worker: "w" };
  const foreign = (reply) => JSON.stringify({ ...JSON.parse(writeReply({ ...from, ...reply })), version: "0.0.1" });

  it("of another version can refuse, but gives no result", () => {
    expect(readReply(foreign({ refusal: { reason: "r", fix: "f" } })).refusal.reason).toBe("r");
    expect(() => readReply(foreign({ result: { batches: [], seconds: 0 } }))).toThrow("another version");
  });

  it("must have its shape", () => {
    expect(() => readReply(writeReply({ ...from, result: { batches: [{}], seconds: 0 } }))).toThrow("measured");
  });
});

describe("a worker's check of a job", async () => {
  const { graph } = (await loadGraph(smallLink())).runs[0].points[0];
  const task = {
    graph: JSON.stringify(graph),
    seed: 1,
    profile: false,
    batches: [{ first: 0, frames: 2, chunks: {} }],
  };
  const jobWith = (changes) => writeJob({ plugins: {}, task: { ...task, ...changes } });
  const withBlock = (changes) => jobWith({ graph: JSON.stringify({ blocks: [{ ...graph.blocks[0], ...changes }] }) });
  const taps = defineBlock({
    name: "taps",
    summary: "Reads files when it starts.",
    params: { files: { type: "array", items: { type: "string", format: "input-path" } } },
    create: () => ({ work() {} }),
  });
  const equipment = { registry: new Map([...BUILT_IN, ["taps", taps]]), plugins: { taps: "digest" } };

  it("admits a good one", () => {
    expect(admit(jobWith({}), equipment)).toEqual({ task });
    expect(admit(withBlock({ type: "taps", params: { files: [] } }), equipment)).toHaveProperty("task");
  });

  it.each([
    ["another version", { ...jobWith({}), version: "0.0.1" }, /and the run has 0\.0\.1/],
    ["another format", { ...jobWith({}), format: 2 }, /job format 1.*job format 2/],
    ["no data", null, /malformed: it names no version/],
    ["no batches", jobWith({ batches: [] }), /malformed: job\/task\/batches/],
    ["samples as a list", jobWith({ batches: [{ first: 0, frames: 1, chunks: { a: [1] } }] }), /chunks\/a/],
    ["a graph that is not JSON", jobWith({ graph: "{" }), /malformed/],
    ["a block with no ports", withBlock({ outputs: undefined }), /malformed: graph\/blocks\/0/],
    ["a wrong parameter", withBlock({ params: { count: -1 } }), /wrong value at \/count/],
    ["an unknown block", withBlock({ type: "./gain.ts" }), /no block "\.\/gain\.ts"/],
    ["a path for `create`", withBlock({ type: "taps", params: { files: ["a.txt"] } }), /opens no file/],
    ["another plugin", { ...withBlock({ type: "taps", params: {} }), plugins: { taps: "other" } }, /differs/],
  ])("refuses %s", (_, job, reason) => {
    expect(admit(job, equipment).refusal.reason).toMatch(reason);
  });

  it("has no cause to refuse a built-in block for naming a file", () => {
    const naming = [...BUILT_IN.values()].filter(({ params }) => /put-path"/.test(JSON.stringify(params)));
    expect(naming.map(({ name }) => name)).toContain("file_source");
    expect(naming.filter(({ create }) => create)).toEqual([]);
  });
});

describe("the URL", () => {
  it("gives its parts, and shows neither user nor password", () => {
    const address = parseAddress("rediss://ann:hush%2F%40x@[::1]:7000/3", {});
    const shown = "rediss://[::1]:7000/3";
    expect(address).toEqual({ shown, host: "::1", port: 7000, db: 3, tls: true, username: "ann", password: "hush/@x" });
    expect(workerCommand(address)).toBe(
      "CHIRPFLOW_REDIS_PASSWORD=… chirpflow worker --queue rediss://USER@[::1]:7000/3",
    );
    expect(parseAddress("redis://head", {})).toMatchObject({ port: 6379, db: 0, tls: false, password: undefined });
  });

  it("takes the password from the environment if it has none", () => {
    const environment = { CHIRPFLOW_REDIS_PASSWORD: "a%b" };
    expect(parseAddress("redis://ann@head", environment)).toMatchObject({ username: "ann", password: "a%b" });
    expect(parseAddress("redis://:own@head", environment).password).toBe("own");
  });

  it.each([
    "",
    "http://:hush@head",
    "ann:hush@head",
    "redis://:hush",
    "redis://hush@head",
    "redis://:hush@head:port",
    "redis://:hush%@head",
    "redis://:hu/hush@head",
    "redis://ann:12/hush@head",
    "redis://ann:12#hush@head",
    "redis://head?password=hush",
  ])("%j is refused without being quoted", (text) => {
    expect(() => parseAddress(text, {})).toThrow(InputError);
    expect(() => parseAddress(text, {})).not.toThrow(/hush/);
  });

  it("keeps its password out of a library's message", () => {
    const address = parseAddress("redis://:hush%2Fx@head", {});
    expect(causeOf(new Error("no hush/x, no hush%2Fx"), address)).toBe("no ***, no ***");
    const cut = new Error("ERR unknown command 'auth', with args beginning with: 'hus");
    expect(causeOf(cut, address)).toBe("ERR unknown command 'auth'");
  });
});
