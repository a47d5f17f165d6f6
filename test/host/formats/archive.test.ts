import { createHash } from "node:crypto";
import { gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { loadGraph } from "../../support/graph.ts";
import { bytesOf, copying, hex, read, saved, VALUES, write } from "./support.ts";

function entry(name, content, { type = "0", prefix = "", size = content.length.toString(8) } = {}) {
  const header = Buffer.alloc(512);
  const fields = { 0: name.slice(0, 100), 124: size, 148: " ".repeat(8), 156: type, 257: "ustar\x0000", 345: prefix };
  for (const [at, text] of Object.entries(fields)) header.write(text, Number(at), "latin1");
  header.write(`${header.reduce((sum, byte) => sum + byte).toString(8)}\0`, 148);
  return Buffer.concat([header, Buffer.from(content), Buffer.alloc(-content.length & 511)]);
}

const tar = (...entries) => Buffer.concat([...entries.flat(), Buffer.alloc(1024)]);
const DATA = bytesOf("ci16");
const metaText = (global) =>
  JSON.stringify({
    global: { "core:datatype": "ci16_le", "core:sha512": createHash("sha512").update(DATA).digest("hex"), ...global },
    annotations: [{ "core:sample_start": 1, "core:label": "ping" }],
  });
const pair = (stem, rate, make = entry) => [
  make(`${stem}.sigmf-data`, DATA),
  make(`${stem}.sigmf-meta`, metaText({ "core:sample_rate": rate })),
];
const ONE = tar(entry("a/", "", { type: "5" }), entry("a/._a.sigmf-meta", "\0"), pair("a/a", 8000));

it.each([
  ["a.sigmf", ONE],
  ["a.sigmf.gz", gzipSync(ONE)],
  ["a.SIGMF", Buffer.concat([gzipSync(ONE.subarray(0, 1700)), gzipSync(ONE.subarray(1700))])],
])("reads %s in place, from any start", async (name, bytes) => {
  const path = saved(name, bytes);
  expect(await read(path)).toMatchObject({ values: VALUES, rate: 8000, tags: [{ key: "ping" }], warnings: [] });
  expect((await read(path, {}, 1)).values).toEqual(VALUES.slice(2));
});

it("reads the long names and sizes of ustar, pax and GNU tar, and asks which recording is meant", async () => {
  const long = "n".repeat(120);
  const record = (text) => `${text.length + (text.length > 95 ? 5 : 4)} ${text}\n`;
  const pax = (name, content) =>
    Buffer.concat([
      entry("pax", record(`path=${name}`) + record(`size=${content.length}`.padEnd(9)), { type: "x" }),
      entry("short", content, { size: "0" }),
    ]);
  const gnu = (name, content) => {
    const size = `\x80${"\0".repeat(9)}${String.fromCharCode(content.length >> 8, content.length & 255)}`;
    return Buffer.concat([entry("././@LongLink", `${name}\0`, { type: "L" }), entry(name, content, { size })]);
  };
  const ustar = (name, content) => entry(name, content, { prefix: long });
  const path = saved("a.sigmf", tar(pair(`${long}/p`, 1, pax), pair(`${long}/g`, 2, gnu), pair("u", 3, ustar)));
  await expect(read(path)).rejects.toThrow(/holds 3 recordings; set recording to one of p, g, u$/);
  for (const [recording, rate] of Object.entries({ p: 1, "g.sigmf-meta": 2, [`${long}/u`]: 3 }))
    expect(await read(path, { recording })).toMatchObject({ rate, values: VALUES });
  await expect(read(path, { recording: "z" })).rejects.toThrow(/no recordings named "z"/);
});

it("finds core:dataset beside the metadata", async () => {
  const bytes = tar(entry("./a/a.sigmf-meta", metaText({ "core:dataset": "x.iq" })), entry("./a/x.iq", DATA));
  expect((await read(saved("a.sigmf", bytes))).values).toEqual(VALUES);
});

it.each([
  [ONE.subarray(0, 2050), /truncated: it ends inside a\/a.sigmf-data/],
  [ONE.subarray(0, 2600), /truncated in the header/],
  [gzipSync(ONE).subarray(0, -3), /truncated in its compressed data/],
  [Buffer.concat([gzipSync(ONE).subarray(0, -8), Buffer.alloc(8)]), /is damaged/],
  [tar(pair("a", 1)[1]), /holds a.sigmf-meta, but not its samples/],
  [tar(entry("a.sigmf-data", bytesOf("cu16")), pair("a", 1)[1]), /a.sigmf-data in .* has the wrong checksum/],
  [tar(entry("readme", "a")), /holds no .sigmf-meta file/],
  [hex("fd377a585a000004"), /xz -d/],
  [hex("504b03041400000008000000"), /truncated or damaged/],
])("refuses a damaged archive, or one that it cannot unpack (%#)", (bytes, message) =>
  expect(read(saved("a.sigmf", bytes))).rejects.toThrow(message),
);

it("warns that a sink writes no archive, and reads its raw file back", async () => {
  const path = await write("out.sigmf", VALUES);
  expect(await read(path)).toMatchObject({ values: VALUES, warnings: [expect.stringMatching(/no SigMF archive/)] });
  for (const format of ["auto", "ci16"]) {
    const { warnings } = await loadGraph(copying({ path: saved("a.cf32", bytesOf("cf32")) }, { path, format }));
    expect(warnings).toMatchObject([{ message: expect.stringMatching(/out.sigmf is written as plain/) }]);
  }
});
