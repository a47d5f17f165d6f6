import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { apply, joined } from "../../blocks/burst/support.ts";
import { runGraph } from "../../support/graph.ts";
import { read, recording, saved, write } from "./support.ts";

const [START, INDEX, TIME, TUNED] = ["sample_start", "global_index", "datetime", "frequency"].map(
  (key) => `core:${key}`,
);
const capture = (start, index, time, frequency = 1e9) => ({
  [START]: start,
  [INDEX]: index,
  [TIME]: time,
  [TUNED]: frequency,
});
const RATED = { "core:sample_rate": 1000 };
const TWO = [capture(0, 500, "2023-12-31T23:59:59.995Z"), capture(41, 900, "2024-01-01T00:00:01Z", 2e9)];

/** 100 samples. A string such as "123n" is saved as a number with those digits. */
function source(global, lists) {
  const path = recording(Buffer.alloc(100), { "core:datatype": "ri8", ...global }, lists);
  return saved("in.sigmf-meta", readFileSync(path, "utf8").replace(/"(-?\d+)n"/g, "$1"), dirname(path));
}

/** The metadata behind these blocks, with long integers as `source` takes them. */
async function through(path, blocks = {}, count = 7) {
  const out = join(dirname(path), "out.sigmf-meta");
  await runGraph({
    blocks: { in: { type: "file_source", path, count }, ...blocks, out: { type: "file_sink", path: out } },
  });
  return JSON.parse(readFileSync(out, "utf8").replace(/(?<= )-?\d{16,}(?=,?$)/gm, '"$&n"'));
}

const skip = (items) => ({ type: "skip", items });
const behind = async (blocks, captures = TWO, count = 7) =>
  (await through(source(RATED, { captures }), blocks, count)).captures;

describe("a capture", () => {
  it.each([1, 10, 64])("moves on behind skip, in frames of %i", async (count) => {
    expect(await behind({ cut: skip(10) }, TWO, count)).toEqual([
      capture(0, 510, "2024-01-01T00:00:00.005Z"),
      { ...TWO[1], [START]: 31 },
    ]);
    expect(await behind({ cut: skip(41) }, TWO, count)).toEqual([{ ...TWO[1], [START]: 0 }]);
    expect(await behind({ a: skip(40), b: skip(10) }, TWO, count)).toEqual([
      capture(0, 909, "2024-01-01T00:00:01.009Z", 2e9),
    ]);
  });

  it("keeps every digit of its time, and has none if the rate is not known", async () => {
    const captures = [capture(0, 0, "2024-02-28T23:59:59.999999999123Z")];
    const first = async (global) => (await through(source(global, { captures }), { cut: skip(1) })).captures[0];
    expect((await first({ "core:sample_rate": 1e9 }))[TIME]).toBe("2024-02-29T00:00:00.000000000123Z");
    expect(await first({})).toEqual({ [START]: 0, [INDEX]: 1, [TUNED]: 1e9 });
  });

  it("is not left without its time in silence", async () => {
    const path = source({}, { captures: TWO });
    const out = { type: "file_sink", path: join(dirname(path), "out.sigmf-meta") };
    const results = await runGraph({ blocks: { in: { type: "file_source", path }, cut: skip(1), out } });
    expect(JSON.stringify(results.warnings)).toMatch(/has lost its core:datetime/);
  });

  it("stays on its sample behind delay, whose zeros get its frequency", async () => {
    expect(await behind({ late: { type: "delay", items: 5 } })).toEqual([
      { [START]: 0, [TUNED]: 1e9 },
      { ...TWO[0], [START]: 5 },
      { ...TWO[1], [START]: 46 },
    ]);
  });

  it("counts at the new rate behind resample, with the time of the sample that it lands on", async () => {
    const half = { type: "resample", decimation: 2 };
    expect(await behind({ half, cut: skip(5) })).toEqual([
      capture(0, 255, "2024-01-01T00:00:00.005Z"),
      capture(15, 449, "2024-01-01T00:00:00.999Z", 2e9),
    ]);
    const gapless = await behind({ half }, [capture(0, 7), capture(41, 48), capture(60, 67)]);
    expect(gapless.map((each) => each[INDEX] - each[START])).toEqual([3, 3, 3]);
  });

  it("counts each channel's samples behind interleave", async () => {
    const path = source(RATED, { captures: TWO });
    const out = join(dirname(path), "out.sigmf-meta");
    const blocks = {
      in: { type: "file_source", path },
      both: { type: "interleave" },
      cut: skip(20),
      out: { type: "file_sink", path: out, channels: 2 },
    };
    await runGraph({ blocks, connections: ["in -> both -> cut -> out", "in -> both.in1"] });
    expect(JSON.parse(readFileSync(out, "utf8")).captures).toEqual(await behind({ cut: skip(10) }));
  });

  it("begins again at each burst that preamble_detector finds", async () => {
    const { y } = await apply("add_preamble", { length: 128, gap: 50 }, new Float32Array(400).fill(0.1), 100);
    const tags = [{ offset: 0, key: "core:capture", value: { [INDEX]: 1000, [TIME]: "2024-01-01T00:00:00Z" } }];
    const x = joined(new Float32Array(60), y);
    const found = await apply("preamble_detector", { length: 128, count: 100 }, x, 90, {
      tags: { in: tags },
      rate: 1000,
    });
    // The frames begin at 30 + 128, and 2·128 + 100 + 50 later.
    expect(found.tags.filter(({ key }) => key === "core:capture").map(({ offset, value }) => [offset, value])).toEqual([
      [0, { [INDEX]: 1158, [TIME]: "2024-01-01T00:00:00.158Z" }],
      [100, { [INDEX]: 1564, [TIME]: "2024-01-01T00:00:00.564Z" }],
    ]);
  });

  it("ends at an empty one", async () => {
    const captures = [{ [START]: 0 }, TWO[1], { [START]: 60 }];
    expect(await behind({}, captures)).toEqual(captures);
    expect(await behind({ cut: skip(70) }, captures)).toEqual([{ [START]: 0 }]);
    expect(await behind({}, [{}, TWO[1], {}])).toEqual(captures.slice(0, 2));
  });
});

describe("metadata", () => {
  it("keeps integers past 2^53, and strings of digits, as they are", async () => {
    const fields = { "acme:ticks": [{ at: "-9007199254740993n" }], "acme:serial": "18446744073709551615" };
    const global = { "core:offset": "9223372036854775001n" };
    const lists = {
      captures: [{ [START]: "9223372036854775001n", [INDEX]: "1700000000123456789n", ...fields }],
      annotations: [{ [START]: "9223372036854775014n", "core:sample_count": 2, ...fields }],
    };
    const path = source(global, lists);
    const { captures, annotations } = await through(path, { cut: skip(10) });
    expect(captures).toEqual([{ [START]: 0, [INDEX]: "1700000000123456799n", ...fields }]);
    expect(annotations).toEqual([{ [START]: 3, "core:sample_count": 2, ...fields }]);
    expect((await read(path)).tags[0].value[INDEX]).toBe("1700000000123456789");
    expect((await behind({ cut: skip(2) }, [capture(0, 2 ** 53 - 1)]))[0][INDEX]).toBe("9007199254740993n");
  });

  it("keeps the versions of extensions", async () => {
    const extensions = [{ name: "acme", version: "2.10.0", optional: true }];
    const path = source({ "core:extensions": extensions }, { captures: [{ [START]: 0, "acme:gain": 3 }] });
    expect((await through(path, { cut: skip(10) })).global["core:extensions"]).toEqual(extensions);
  });

  it("loses no field to an odd key", async () => {
    const odd = { gain: 3, "a.b:c-d": 1, "": 2 };
    const lists = {
      captures: [{ ...TWO[0], ...odd }],
      annotations: [{ [START]: 1, "core:sample_count": 2, "core:comment": "a", ...odd }],
    };
    expect(await through(source({}, lists))).toMatchObject(lists);
  });

  it("loses no annotation to one that has no place", async () => {
    const found = await read(source({}, { annotations: [{ [START]: 2.5 }, { [START]: 4 }, null] }));
    expect(found.tags.map(({ offset }) => offset)).toEqual([4]);
    expect(found.warnings).toEqual([expect.stringMatching(/annotations\[0\] must be .* not 2.5, so it is left out/)]);
  });

  it.each([
    ["core:capture", TUNED, "433 MHz"],
    ["core:capture", TUNED, 2e12],
    ["core:capture", INDEX, -1],
    ["core:capture", INDEX, 0.5],
    ["core:capture", TIME, "yesterday"],
    ["core:capture", "core:geolocation", { type: "Point", coordinates: [1] }],
    ["core:capture", "core:header_bytes", 4],
    ["note", "core:freq_lower_edge", null],
    ["note", "core:freq_upper_edge", -2e12],
    ["note", "core:comment", 1],
    ["note", "core:generator", []],
    ["note", "core:uuid", "1"],
    ["note", "core:label", 7],
  ])("sets aside what the schema forbids: in %s, %s of %j", async (key, field, wrong) => {
    const [tags, warnings] = [[{ offset: 0, key, value: { "acme:x": 1, [field]: wrong } }], []];
    const path = await write("out.sigmf-meta", [0, 0], {}, { tags, warn: (message) => warnings.push(message) });
    expect((await read(path)).tags.at(-1).value).toEqual({ "acme:x": 1, "chirpflow:invalid": { [field]: wrong } });
    expect(warnings).toEqual([expect.stringContaining(field)]);
  });

  it("keeps a rate that the schema forbids under a name of its own", async () => {
    const path = source({ "core:sample_rate": 2e12 });
    expect((await through(path)).global).not.toHaveProperty("core:sample_rate");
    expect((await read(join(dirname(path), "out.sigmf-meta"))).rate).toBe(2e12);
  });
});
