import { createHash } from "node:crypto";
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { fileSink } from "../../../host/blocks/index.ts";
import { loadGraph, runGraph, scratch } from "../../support/graph.ts";
import { bytesOf, copying, hex, read, recording, saved, VALUES, write } from "./support.ts";

const sha512 = (bytes) => createHash("sha512").update(bytes).digest("hex");
const dataOf = (path) => path.replace(/meta$/, "data");
const metaIn = (path) => JSON.parse(readFileSync(path, "utf8"));
const at = (start, count, fields) => ({ "core:sample_start": start, "core:sample_count": count, ...fields });
const RAMP = Buffer.from(Array.from({ length: 20 }, (_, i) => i));
const ramp = (global, lists) => recording(RAMP, { "core:datatype": "ri8", ...global }, lists);
const whole = ({ values }) => values.map((value) => 128 * value);
const spans = ({ tags }) => tags.map(({ offset, length }) => [offset, length]);

it("reads and writes all 28 datatypes", async () => {
  const wide = ["f32", "f64", "i32", "i16", "u32", "u16"].flatMap((number) => [`${number}_le`, `${number}_be`]);
  const datatypes = [...wide, "i8", "u8"].flatMap((number) => [`r${number}`, `c${number}`]);
  expect(datatypes).toHaveLength(28);
  for (const format of datatypes) {
    const type = format[0] === "c" ? "complex" : "real";
    const found = await read(recording(bytesOf(format), { "core:datatype": format }));
    expect(found, format).toMatchObject({ type, values: VALUES, rate: undefined });
    const path = await write("out.sigmf-meta", VALUES, { format: format.replace("_le", "") }, { type });
    expect(readFileSync(dataOf(path))).toEqual(bytesOf(format));
    expect(metaIn(path).global).toMatchObject({ "core:datatype": format, "core:sha512": sha512(bytesOf(format)) });
  }
});

describe("reading", () => {
  it("picks a channel between each capture's header and the trailing bytes, from any start", async () => {
    const data = hex("eeeeee 0102 0304 0506 0708 ee 090a 0b0c eeeeeeee");
    const global = { "core:datatype": "ri8", "core:dataset": "a b.dat", "core:num_channels": 2 };
    const captures = [
      { "core:sample_start": 0, "core:header_bytes": 3 },
      { "core:sample_start": 2 },
      { "core:sample_start": 4, "core:header_bytes": 1 },
    ];
    const path = recording(data, { ...global, "core:trailing_bytes": 4, "core:sha512": sha512(data) }, { captures });
    expect(whole(await read(path))).toEqual([1, 3, 5, 7, 9, 11]);
    expect(whole(await read(path, { channel: 1 }, 5))).toEqual([12]);
    await expect(read(path, { channel: 2 })).rejects.toThrow(/no channel 2: .* has 2/);
  });

  it("takes unknown keys, a byte-order mark, and the data file's path", async () => {
    const extensions = [{ name: "acme", version: "1.0.0", optional: true }];
    const path = ramp({ "acme:gain": [1, {}], "core:extensions": extensions, "core:sample_rate": 2e6 }, { acme: 1 });
    saved("in.sigmf-meta", `\uFEFF${readFileSync(path, "utf8").replaceAll("\n", "\r\n")}`, dirname(path));
    const found = await read(dataOf(path));
    expect([whole(found), found.rate, found.warnings]).toEqual([[...RAMP], 2e6, []]);
  });

  it("gives captures and annotations as tags", async () => {
    const captures = [{ "core:sample_start": 0, "core:frequency": 1e9 }, { "core:sample_start": 12 }];
    const annotations = [at(9), at(2, 3, { "core:label": "ping", "acme:snr": 7 }), at(12)];
    expect((await read(ramp({}, { captures, annotations }))).tags).toEqual([
      { offset: 0, key: "core:capture", value: { "core:frequency": 1e9 } },
      { offset: 2, length: 3, key: "ping", value: { "acme:snr": 7 } },
      { offset: 9, length: 3, key: "annotation", value: {} },
      { offset: 12, key: "core:capture", value: {} },
      { offset: 12, length: 8, key: "annotation", value: {} },
    ]);
  });

  it("counts from core:offset", async () => {
    const from = (capture, ...annotations) =>
      read(ramp({ "core:offset": 100 }, { captures: [at(capture)], annotations }));
    expect(spans(await from(100, at(50, 5), at(98, 5), at(110, 2)))).toEqual([
      [0, 3],
      [10, 2],
    ]);
    expect(spans(await from(0, at(110, 2)))).toEqual([[10, 2]]);
    const relative = await from(0, at(10, 2));
    expect([spans(relative), relative.warnings]).toEqual([
      [[10, 2]],
      [expect.stringMatching(/before its core:offset/)],
    ]);
  });

  it("names truncation and a wrong checksum, at the flowgraph's line", async () => {
    const other = { "core:sha512": sha512("other") };
    await expect(loadGraph(copying({ path: ramp(other) }, { path: "out" }))).rejects.toThrow(
      /graph.yaml:\d+:\d+: .*in.sigmf-data has the wrong checksum/,
    );
    const longer = { annotations: [at(5, 25)] };
    await expect(read(ramp(other, longer))).rejects.toThrow(/is truncated: it has 20 samples, and .* describes 30/);
    await expect(read(ramp({ ...other, "core:datatype": "cf32_le" }))).rejects.toThrow(/is truncated: it ends inside/);
    await expect(read(ramp({ "core:trailing_bytes": 21 }))).rejects.toThrow(/is truncated/);
    await expect(read(saved("cut.sigmf-meta", '{"global": {"core:'))).rejects.toThrow(/is truncated: its JSON/);
    const unchecked = await read(ramp({}, longer));
    expect([spans(unchecked), unchecked.warnings]).toEqual([[[5, 15]], [expect.stringMatching(/may be truncated/)]]);
  });

  it("warns of the bytes that it does not read", async () => {
    const cut = await read(ramp({ "core:num_channels": 3, "core:trailing_bytes": 3 }), { channel: 0 });
    expect([whole(cut), cut.warnings]).toEqual([
      [0, 3, 6, 9, 12],
      [expect.stringMatching(/the 2 bytes of that are not read/)],
    ]);
    expect((await read(ramp({ "core:num_channels": 2 }))).warnings).toEqual([expect.stringMatching(/only the first/)]);
  });

  it("takes Python's NaN for null", async () => {
    const path = ramp({}, { annotations: [at(1, 2, { "acme:snr": "?", "core:comment": "NaN" })] });
    const found = await read(saved("in.sigmf-meta", readFileSync(path, "utf8").replace('"?"', "NaN"), dirname(path)));
    expect(found).toMatchObject({
      tags: [{ value: { "acme:snr": null, "core:comment": "NaN" } }],
      warnings: [expect.stringMatching(/has NaN/)],
    });
  });

  it.each([
    [{ "core:datatype": "cf16_le" }, /core:datatype must be one such as cf32_le or ru8, not "cf16_le"/],
    [{ "core:sample_rate": "1 MHz" }, /core:sample_rate must be a number above 0/],
    [{ "core:num_channels": 0 }, /core:num_channels must be an integer from 1/],
    [{ "core:metadata_only": true }, /comes without samples/],
    [{ "core:dataset": "./in.dat" }, /core:dataset must be the name of a file in the same folder/],
    [{ "core:extensions": [{ name: "zip", optional: false }] }, /needs the extension "zip"/],
  ])("refuses %j", (global, message) => expect(read(ramp(global))).rejects.toThrow(message));

  it("says where the JSON is wrong, and which file is missing", async () => {
    await expect(read(saved("a.sigmf-meta", '{\n "global": {},\n}\n'))).rejects.toThrow(/not JSON at line 3, column 1/);
    const path = ramp({});
    rmSync(dataOf(path));
    await expect(read(path)).rejects.toThrow(/cannot read .*in.sigmf-data: there is no such file/);
  });

  it("refuses parameters that the recording contradicts", async () => {
    const path = ramp({ "core:sample_rate": 8000 });
    await expect(read(path, { format: "cf32" })).rejects.toThrow(/format is cf32, but .* holds ri8/);
    await expect(read(path, { sample_rate: 9000 })).rejects.toThrow(/9000 Hz, but the input has 8000 Hz/);
  });
});

describe("writing", () => {
  it("turns tags into annotations that give the same tags back", async () => {
    const values = [null, 3, [1], {}, { index: 2 }, { "acme:x": 1 }, { "core:sample_start": 0 }];
    const tags = values.map((value, offset) => ({ offset, length: 2, key: `k${offset}`, value }));
    const path = await write("out.sigmf-meta", Array(16).fill(0), { frequency: 433.92e6 }, { tags: tags.toReversed() });
    const { global, captures, annotations } = metaIn(path);
    expect(captures).toEqual([{ "core:sample_start": 0, "core:frequency": 433.92e6 }]);
    expect(annotations[4]).toEqual(at(4, 2, { "core:label": "k4", "chirpflow:value": { index: 2 } }));
    expect(global["core:extensions"].map(({ name }) => name)).toEqual(["chirpflow", "acme"]);
    expect(global).not.toHaveProperty("core:sample_rate");
    expect((await read(path)).tags.slice(1)).toEqual(tags);
  });

  it("swaps the channels of a recording, and keeps its rate and annotations", async () => {
    const lists = { annotations: [at(4, 5, { "core:comment": "é" })] };
    const [path, out] = [
      ramp({ "core:num_channels": 2, "core:sample_rate": 8000 }, lists),
      join(scratch(), "o.sigmf-meta"),
    ];
    const blocks = {
      left: { type: "file_source", path, count: 3 },
      right: { type: "file_source", path, count: 3, channel: 1 },
      both: { type: "interleave" },
      sink: { type: "file_sink", path: out, format: "ri8", channels: 2 },
    };
    await runGraph({ blocks, connections: ["right -> both -> sink", "left -> both.in1"] });
    expect(readFileSync(dataOf(out))).toEqual(Buffer.from(RAMP).swap16());
    expect(metaIn(out)).toMatchObject({ global: { "core:num_channels": 2, "core:sample_rate": 8000 }, ...lists });
  });

  it("leaves an earlier recording whole until the end", async () => {
    const path = ramp({ "core:sha512": sha512(RAMP) });
    const writer = await fileSink.writer({ path }, { type: "real", start: 0 });
    await writer.write(Float32Array.from(VALUES));
    expect(whole(await read(path))).toEqual([...RAMP]);
    await writer.commit();
    expect((await read(path)).values).toEqual(VALUES);
    expect(readdirSync(dirname(path))).toEqual(["in.sigmf-data", "in.sigmf-meta"]);
  });
});
