import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { fileSink } from "../../../host/blocks/index.ts";
import { FORMATS } from "../../../host/formats/raw/codec.ts";
import { runGraph, scratch } from "../../support/graph.ts";
import { read, write } from "./support.ts";

/** One of each kind. A new kind joins in by its ending. */
const ENDINGS = ["dat", "sigmf-meta", "wav", "npy", "mat", "csv", "tsv"];
/** Every format holds these exactly. */
const VALUES = Array.from({ length: 24 }, (_, i) => (((37 * i) % 256) - 128) / 128);
const BITS = Array.from({ length: 616 }, (_, i) => ((i * i * i + 5 * i) % 23) % 2);
const folder = scratch();

const findings = (settings, type) => fileSink.review(settings, { inputs: { in: { type, items: 24 } } }).filter(Boolean);

async function writeBits(path, pieces, start = 0, end = "commit") {
  const warnings = [];
  const writer = await fileSink.writer({ path }, { type: "bits", start, warn: (text) => warnings.push(text) });
  for (const bits of pieces) await writer.write(Uint8Array.from(bits));
  await writer[end]();
  return warnings;
}

describe.each(ENDINGS)("a .%s file", (ending) => {
  it("gives back every format and channel that a sink accepts", async () => {
    let tried = 0;
    for (const format of FORMATS.filter((each) => !/bits|_le/.test(each))) {
      for (const channels of /(f32|i16)$/.test(format) ? [1, 2, 3] : [1]) {
        const [type, width] = format[0] === "c" ? ["complex", 2] : ["real", 1];
        const [name, settings] = [`${format}-${channels}.${ending}`, { format, channels, sample_rate: 8000 }];
        if (findings({ path: name, ...settings }, type).some(({ warning }) => !warning)) continue;
        const path = await write(name, VALUES, settings, { type, folder });
        for (let channel = 0; channel < channels; channel++) {
          const told = { ...(ending === "dat" && { format, channels }), ...(channels > 1 && { channel }) };
          const values = VALUES.filter((_, i) => Math.floor(i / width) % channels === channel);
          expect(await read(path, told), `${name}, channel ${channel}`).toMatchObject({ type, values, warnings: [] });
        }
        tried++;
      }
    }
    expect(tried).toBeGreaterThan(9);
  });

  it("gives back a last round of the channels that is not full, and no items at all", async () => {
    const told = { sample_rate: 8, ...(!/sv$/.test(ending) && { channels: 3 }) };
    const pick = told.channels ? { channel: 0, ...(ending === "dat" && told) } : {};
    const cut = await write(`cut.${ending}`, VALUES.slice(0, 8), told, { folder });
    expect((await read(cut, pick)).values).toEqual(
      (pick.channel === 0 ? [0, 1, 6, 7] : [0, 1, 2, 3, 4, 5, 6, 7]).map((i) => VALUES[i]),
    );
    expect(await read(await write(`none.${ending}`, [], told, { folder }), pick)).toMatchObject({
      type: "complex",
      values: [],
    });
  });

  it("gives back bits, also after a resume, by itself or as the sink's warning says", async () => {
    const path = join(folder, `bits.${ending}`);
    await writeBits(path, [BITS.slice(0, 3), BITS.slice(3, 600)], 0, "close");
    await writeBits(path, [BITS.slice(555)], 555);
    const needsFormat = ending === "dat" || findings({ path }, "bits").some(({ fix }) => /with format: bits/.test(fix));
    expect(needsFormat).toBe(["dat", "sigmf-meta", "wav"].includes(ending));
    expect(await read(path, needsFormat ? { format: "bits" } : {})).toMatchObject({ type: "bits", values: BITS });
  });
});

it.each(["npy", "csv"])("writes the bits of a .%s file as that file, also after a resume", async (ending) => {
  const original = await write(`carried.${ending}`, VALUES, {}, { folder });
  const { values } = await read(original, { format: "bits" });
  const path = join(folder, `arrived.${ending}`);
  expect(await writeBits(path, [values.slice(0, 100), values.slice(100, 700)], 0, "close")).toHaveLength(1);
  await writeBits(path, [values.slice(650)], 650);
  expect(readFileSync(path)).toEqual(readFileSync(original));
});

it("reads back a table of many pieces, with rows that could be decimal commas, from any row", async () => {
  const values = Array.from({ length: 40_000 }, (_, i) => (i % 2 ? 1e6 + i : 0));
  const path = await write("long.csv", values, {}, { folder });
  expect((await read(path, {}, 19_990)).values).toEqual(values.slice(39_980));
});

it.each(["cf32", "fc64", "wav", "npy", "mat", "sigmf-meta"])(
  "names the sample of a .%s file that is not finite",
  async (ending) => {
    for (const [value, said, between] of [
      [Number.NaN, "a NaN", { type: "fft", size: 4 }],
      [-Infinity, "an infinity", { type: "head", items: 100 }],
    ]) {
      const path = await write(`bad.${ending}`, VALUES.with(19, value), { sample_rate: 8 }, { folder });
      const blocks = { source: { type: "file_source", path, count: 4 }, between, sink: { type: "null_sink" } };
      await expect(runGraph({ blocks })).rejects.toThrow(`sample 9 of ${path}, counted from 0, is ${said}`);
    }
  },
);
