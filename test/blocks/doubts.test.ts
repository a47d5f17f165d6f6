import { describe, expect, it } from "vitest";
import { read, recording, saved } from "../host/formats/support.ts";
import { runGraph } from "../support/graph.ts";

const run = (blocks, more = {}) => runGraph({ blocks, stop: { frames: 20 }, ...more });
const warningsOf = async (blocks) => (await run(blocks)).warnings.join("\n");
const bytes = (array) => Buffer.from(array.buffer);
const tone = (cycles, items = 512) =>
  Float32Array.from(
    { length: 2 * items },
    (_, i) => 0.5 * (i & 1 ? Math.sin : Math.cos)(2 * Math.PI * cycles * (i >> 1)),
  );

describe("a recording", () => {
  const npy = (shape, values) => {
    const header = `{'descr': '<f4', 'fortran_order': False, 'shape': ${shape}, }`.padEnd(117);
    return saved("x.npy", Buffer.concat([Buffer.from(`\x93NUMPY\x01\0\x76\0${header}\n`, "latin1"), bytes(values)]));
  };
  const timed = tone(0.0731).map((value, i) => (i & 1 ? value : (i >> 1) / 48000));

  it("is doubted if a column is a time axis", async () => {
    const text = Array.from({ length: 100 }, (_, i) => `${timed[2 * i]} ${timed[2 * i + 1]}\n`).join("");
    for (const [path, fix] of [
      [npy("(512, 2)", timed), { channel: 1 }],
      [saved("x.txt", text), { columns: 1 }],
    ]) {
      expect((await read(path)).warnings).toEqual([expect.stringContaining("its I rises evenly")]);
      expect(await read(path, fix)).toMatchObject({ type: "real", warnings: [] });
    }
    expect((await read(npy("(256, 2)", tone(1 / 256, 256)))).warnings).toEqual([]);
  });

  it("with I and Q in rows is to be transposed", () =>
    expect(read(npy("(2, 512)", timed))).rejects.toThrow("save x.T if its rows are I and Q"));

  it("of 8-bit samples is absurd as floats", async () => {
    const path = saved("x.bin", bytes(Uint8Array.from(tone(1 / 8), (value) => Math.round(127.5 + 128 * value))));
    expect((await read(path)).warnings).toEqual([expect.stringContaining("absurd")]);
  });

  it("is held against its SigMF datatype", async () => {
    const warnings = async (type) => (await read(recording(bytes(tone(0.0731)), { "core:datatype": type }))).warnings;
    expect(await warnings("ci16_le")).toEqual([expect.stringContaining("seems to hold floats")]);
    expect(await warnings("cf32_be")).toEqual([expect.stringContaining("absurd")]);
    expect(await warnings("cf32_le")).toEqual([]);
  });

  const source = () => ({ type: "file_source", path: saved("x.cf32", bytes(tone(0.0731))), count: 256 });

  it("drives an amplifier by its own power", async () => {
    const pa = (input_power) => ({ source: source(), pa: { type: "rapp", backoff_db: 3, input_power } });
    expect(await warningsOf(pa(1))).toMatch(/back-off is 9 dB.*input_power: 0.25/);
    expect(await warningsOf(pa(0.25))).toBe("");
    await expect(run(pa())).rejects.toThrow('"from" or "input_power"');
    await expect(run({ ...pa(1), detect: { type: "lmmse", from: "pa" } })).rejects.toThrow("of its own");
  });

  it("with a rate takes a cutoff in Hz", () =>
    expect(
      run({ source: { ...source(), sample_rate: 2.4e6 }, filter: { type: "fir", design: "low_pass", cutoff: 0.2 } }),
    ).rejects.toThrow("cutoff 0.2 is taken in Hz"));

  it("with no rate is not silently given one", async () => {
    const shift = { type: "carrier_offset", offset_hz: 1000, continuous: true };
    expect(await warningsOf({ source: source(), shift })).toMatch(/no known rate.*3840000 Hz/);
    expect(await warningsOf({ source: { ...source(), sample_rate: 48000 }, shift })).toBe("");
  });
});

it.each([
  [{ type: "tdl_channel", carrier: 3.5, speed: 500 }, "carrier is 3.5 Hz"],
  [{ type: "tdl_channel", delay_spread: 0.3, sample_rate: 100 }, "implausibly long"],
  [{ type: "dd_channel", paths: 1, max_delay_seconds: 0, max_speed: 50, carrier: 2400 }, "carrier is 2400 Hz"],
  [{ type: "target_scene", targets: [{ range: 100 }], carrier: 77 }, "carrier is 77 Hz"],
])("%j has lost a unit", async (block, warning) =>
  expect(await warningsOf({ source: { type: "null_source", count: 64 }, block })).toContain(warning),
);

describe("a pulse-shaped link", () => {
  const pulse = { design: "root_raised_cosine", rolloff: 0.25 };
  const shape = { type: "resample", interpolation: 4, ...pulse };
  const match = { type: "resample", decimation: 4, ...pulse };
  async function link(order, middle, last = {}) {
    const chain = {
      bits: { type: "random_bits", count: 96 },
      map: { type: "qam_map", order },
      ...middle,
      demap: { type: "qam_demap", order },
      ...last,
    };
    const connections = [`${Object.keys(chain).join(" -> ")} -> errors.received`, "bits -> errors.sent"];
    const { warnings, points } = await run({ ...chain, errors: { type: "ber" } }, { connections });
    return { warnings: warnings.join("\n"), ...points[0].results.errors };
  }

  it("warns of a cut first pulse, with a fix that works", async () => {
    expect((await link(16, { shape, match })).warnings).toMatch(/first pulses/);
    const fixed = { shape: { ...shape, tail: true }, match, align: { type: "skip", items: 8 } };
    expect(await link(256, fixed)).toMatchObject({ warnings: "", bit_errors: 0, bits: 1920 });
  });

  it("warns of a filter's delay, with a fix that works", async () => {
    const middle = {
      shape,
      match: { type: "fir", samples_per_symbol: 4, ...pulse },
      pick: { type: "resample", decimation: 4, taps: [1] },
    };
    expect(await link(4, middle)).toMatchObject({
      lag_bits: 16,
      warnings: expect.stringContaining("skip with items: 16"),
    });
    expect(await link(4, middle, { align: { type: "skip", items: 16 } })).toMatchObject({
      warnings: "",
      bit_errors: 0,
    });
  });

  it("finds no lag in noise", async () =>
    expect(await link(4, { noise: { type: "awgn", snr_db: -30 } })).toMatchObject({ warnings: "" }));
});
