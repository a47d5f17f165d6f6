import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { rootRaisedCosine } from "../../../dsp/filter/design.ts";
import { cyclesAt } from "../../../dsp/oscillator.ts";
import { BUILT_IN } from "../../../host/built-in.ts";
import { nodeHost } from "../../../host/node-host.ts";
import { loadExperiment } from "../../../runtime/experiment/prepare.ts";
import { loadGraph, relativeError, resultsOf, runGraph } from "../../support/graph.ts";
import { followPage } from "../../support/pages.ts";
import { marker, send, signal, sourced } from "./support.ts";

const scipy = JSON.parse(readFileSync(new URL("../../oracle/vectors/streams.json", import.meta.url), "utf8"));
const tone = (items, f, phase = 0) =>
  Array.from({ length: items }, (_, n) => [Math.cos, Math.sin].map((part) => part(2 * Math.PI * f * n + phase))).flat();
const mean = (values) => values.reduce((a, b) => a + b) / values.length;
const RRC = { design: "root_raised_cosine", rolloff: 0.25 };

describe("sources", () => {
  it("a tone has its frequency, phase and amplitude, and frequency_shift takes Hz", async () => {
    const source = { type: "signal_source", frequency: -1234.5, sample_rate: 48_000, phase: 1, amplitude: 2 };
    const y = await sourced(source, 3000);
    expect(
      relativeError(
        y.map((value) => value / 2),
        tone(3000, -1234.5 / 48_000, 1),
      ),
    ).toBeLessThan(2e-7);
    const shift = { type: "frequency_shift", frequency: 1234.5, sample_rate: 48_000, phase: -1 };
    expect(
      relativeError(
        (await send(y, { shift }, { count: 999 })).y,
        tone(3000, 0).map((one) => 2 * one),
      ),
    ).toBeLessThan(3e-7);
  });

  it("the phase is exact after 1e12 samples", () => {
    const [frequency, rate, n] = [123_456_789_012_345n, 2 ** 48 + 7, 10n ** 12n + 321n];
    const exact = Number((frequency * n) % BigInt(rate)) / rate;
    expect(Math.sin(Math.PI * (cyclesAt(Number(frequency), rate, Number(n)) - exact))).toBeCloseTo(0, 14);
  });

  it.each([
    [{ waveform: "sine" }, [0, 1, 0, -1, 0]],
    [{ waveform: "square", offset: 1 }, [2, 2, 0, 0, 2]],
    [{ waveform: "triangle" }, [-1, 0, 1, 0, -1]],
    [{ waveform: "sawtooth", amplitude: 2 }, [-2, -1, 0, 1, -2]],
    [{ waveform: "square", output: "complex" }, [1, -1, 1, 1, -1, 1, -1, -1, 1, -1]],
    [{ waveform: "constant", output: "complex", offset: [1, 3] }, [2, 3, 2, 3, 2, 3, 2, 3, 2, 3]],
  ])("%j", async (params, wanted) => {
    const y = await sourced({ type: "signal_source", frequency: 0.25, output: "real", ...params }, 5);
    expect(relativeError(y, wanted)).toBeLessThan(1e-7);
  });

  it.each([
    ["gaussian", "complex", 2, 3],
    ["uniform", "real", 4, 1.8],
  ])(
    "%s %s noise has its power and kurtosis, and does not repeat",
    async (distribution, output, variance, kurtosis) => {
      const source = { type: "noise_source", distribution, output, amplitude: 2 };
      const y = [...(await sourced(source, 40_000))];
      expect(Math.abs(mean(y))).toBeLessThan(0.04);
      expect(mean(y.map((v) => v ** 2)) / variance).toBeCloseTo(1, 1);
      expect(mean(y.map((v) => v ** 4)) / variance ** 2 / kurtosis).toBeCloseTo(1, 1);
      expect(new Set(y).size).toBeGreaterThan(0.99 * y.length);
      expect((await sourced(source, 1, { seed: 99 }))[0]).not.toBe(y[0]);
    },
  );
});

it.each(
  [
    ["complex", { type: "conjugate" }, [3, -4, 0, 2]],
    ["complex", { type: "magnitude" }, [5, 2]],
    ["real", { type: "magnitude", squared: true }, [9, 16, 0, 4]],
    ["complex", { type: "angle" }, [Math.atan(4 / 3), -Math.PI / 2]],
    ["complex", { type: "real_part" }, [3, 0]],
    ["complex", { type: "imag_part" }, [4, -2]],
    ["real", { type: "to_complex" }, [3, 0, 4, 0, 0, 0, -2, 0]],
    ["real", { type: "to_complex" }, [3, 3, 4, 4, 0, 0, -2, -2], "imag"],
    ["real", { type: "multiply_const", value: 2 }, [6, 8, 0, -4]],
    ["real", { type: "multiply" }, [9, 16, 0, 4], "other"],
    ["complex", { type: "multiply" }, [-7, 24, -4, 0], "other"],
    ["real", { type: "fir", taps: [1, 2] }, [3, 10, 8, -2]],
    ["real", { type: "fir", taps: [1, [0, 2]], tail: true }, [3, 0, 4, 6, 0, 8, -2, 0, 0, -4]],
    ["complex", { type: "fir", taps: [1, [0, 1]], gain: 2 }, [6, 8, -8, 2]],
    ["real", { type: "resample", interpolation: 3, decimation: 3 }, [3, 4, 0, -2]],
  ].map(([type, block, wanted, second]) => ({ type, block, wanted, second })),
)("$type samples through $block", async ({ type, block, wanted, second }) => {
  const connections = second && ["x -> block -> sink", `x -> block.${second}`];
  const { y } = await send(Float32Array.of(3, 4, 0, -2), { block }, { type, count: 3, connections });
  expect(relativeError(y, wanted)).toBeLessThan(1e-7);
});

describe("filters", () => {
  it("low_pass is SciPy's Kaiser design", async () => {
    const fir = { type: "fir", design: "low_pass", cutoff: 100, transition: 50, attenuation_db: 45, sample_rate: 1000 };
    const { y } = await send(Float32Array.of(1), { fir: { ...fir, tail: true } }, { type: "real" });
    expect(relativeError(y, scipy.low_pass)).toBeLessThan(2e-7);
  });

  it("resample is SciPy's resample_poly", async () => {
    const { y } = await send(signal(90), { change: { type: "resample", interpolation: 4, decimation: 6 } });
    expect(relativeError(y, scipy.resampled)).toBeLessThan(5e-7);
  });

  it.each([
    [0.4, 1],
    [0.5, 0],
    [0.7, 0],
  ])("decimation keeps, of a tone at %f of the new rate, the amplitude %d to within -78 dB", async (f, gain) => {
    const x = Float32Array.from(tone(900, f / 3));
    const { y } = await send(x, { change: { type: "resample", decimation: 3 } }, { count: 900 });
    const errors = tone(300, f).map((value, i) => Math.abs(y[i] - gain * value));
    expect(Math.max(...errors.slice(100, 500))).toBeLessThan(10 ** (-78 / 20));
  });

  it.each([0, 0.25, 0.35, 1])("root_raised_cosine %f is the inverse transform of its spectrum", (rolloff) => {
    const [edge, steps] = [(1 + rolloff) / 2, 4000];
    const wanted = Array.from({ length: 57 }, (_, n) => {
      let sum = 0;
      for (let f = edge / steps / 2; f < edge; f += edge / steps) {
        const past = f - (1 - rolloff) / 2;
        sum +=
          (past > 0 ? Math.cos((Math.PI * past) / (2 * rolloff)) : 1) * Math.cos((2 * Math.PI * f * (n - 28)) / 28);
      }
      return sum;
    });
    const norm = Math.hypot(...wanted);
    expect(
      relativeError(
        rootRaisedCosine(28, rolloff, 2),
        wanted.map((tap) => tap / norm),
      ),
    ).toBeLessThan(1e-6);
  });

  it("symbols come back from pulse shaping and its matched filter", async () => {
    const chain = {
      shape: { type: "resample", interpolation: 4, ...RRC, tail: true },
      match: { type: "resample", decimation: 4, ...RRC },
      skip: { type: "skip", items: 8 },
      head: { type: "head", items: 100 },
    };
    expect(relativeError((await send(signal(100), chain)).y, signal(100))).toBeLessThan(3e-3);
  });
});

describe("spectra", () => {
  const welch = { type: "welch", size: 15, overlap: 0.6, sample_rate: 1000 };

  it.each(["complex", "real"])("welch of %s samples is SciPy's", async (type) => {
    const { results } = await send(signal(90, type), { welch }, { type, measured: true });
    expect(relativeError(results.welch.density.db, scipy.welch[type])).toBeLessThan(3e-6);
    expect(results.welch).toMatchObject({ segments: 13, left_over: 3, sample_rate: 1000 });
    expect(results.welch.density.x.values[0]).toBeCloseTo(-7000 / 15, 9);
  });

  it("a stream shorter than a segment gives a warning", async () => {
    const { warnings } = await send(signal(9), { welch }, { measured: true });
    expect(JSON.stringify(warnings)).toContain("its 9 samples do not fill a segment of 15");
  });

  it("a stream with no samples gives a warning", async () => {
    const { warnings } = await send(signal(9), { skip: { type: "skip", items: 9 }, welch }, { measured: true });
    expect(warnings).toEqual(["welch has no result, because its input ended before it gave any item"]);
  });

  it("a spectrogram keeps to its rows, and shows when a tone was where", async () => {
    const x = Float32Array.from([...tone(512, 0.25), ...tone(400, -0.125)]);
    const map = { type: "spectrogram", size: 16, rows: 5, overlap: 0, window: "none", sample_rate: 16 };
    const { map: found, segments_per_row } = (await send(x, { map }, { measured: true })).results.map;
    expect([segments_per_row, found.y.values]).toEqual([16, [8, 24, 40, 52.5]]);
    // All the power, which is 1, lies in one bin of 1 Hz.
    expect(found.db.map((row) => found.x.values[row.indexOf(0)])).toEqual([4, 4, -2, -2]);
  });
});

it("tags counts all that have its key, and lists no more than its limit", async () => {
  const chain = { mark: { type: "marker" }, tags: { type: "tags", key: "odd", limit: 2 } };
  const { results, warnings } = await send(signal(100), chain, { count: 1, measured: true, more: [marker] });
  expect(results.tags).toEqual({
    count: 10,
    tags: [5, 15].map((at) => ({ offset: at, length: 4, key: "odd", value: at })),
  });
  expect(JSON.stringify(warnings)).toContain("first 2 of 10");
});

it.each([
  [{ type: "fir" }, '"taps" or "design"'],
  [{ type: "fir", taps: [1], design: "low_pass" }, "taps and design both"],
  [{ type: "fir", cutoff: 100 }, "write design: low_pass"],
  [{ type: "fir", ...RRC }, 'needs the parameter "samples_per_symbol"'],
  [{ type: "fir", design: "low_pass", cutoff: 600 }, "cutoff 600 is past Nyquist, which is 500 Hz"],
  [{ type: "fir", design: "low_pass", cutoff: 100, transition: 1e-6 }, "and the limit is 1048576"],
  [{ type: "fir", design: "low_pass", cutoff: 100, transition: 5000 }, "transition 5000 is past Nyquist"],
  [{ type: "resample", interpolation: 100_003, decimation: 100_000 }, "interpolates by more than 65536"],
  [{ type: "welch", sample_rate: 2000 }, "sample_rate is 2000 Hz, but the input has 1000 Hz"],
  [{ type: "spectrogram", size: 8192 }, "2097152 cells"],
  [{ type: "multiply_const", value: [0, 1] }, "is complex, but the input is real"],
  [{ type: "conjugate" }, "put a to_complex block"],
])("refuses %j", (block, message) => {
  const source = { type: "noise_source", output: "real", sample_rate: 1000 };
  return expect(loadGraph({ blocks: { source, block } })).rejects.toThrow(message);
});

it("warns of a frequency that looks like cycles per sample, but is taken in Hz", async () => {
  const blocks = { x: { type: "noise_source", sample_rate: 1e6 }, shift: { type: "frequency_shift", frequency: 0.25 } };
  expect(JSON.stringify((await runGraph({ blocks }, { frames: 1 })).warnings)).toContain("taken in Hz");
});

it("the example of the page on streams does what it says, and its report is in kHz", async () => {
  const { folder, results } = await followPage("docs/streams.md");
  const { before, after } = results("results/tones").points[0].results;
  expect([before.peak_frequency, after.peak_frequency, after.sample_rate]).toEqual([-9000, 1500, 12_000]);
  expect(before.power_db).toBeCloseTo(10 * Math.log10(1 + 9), 2);
  expect(after.power_db).toBeCloseTo(0, 2);
  for (const figure of ["welch_density", "spectrogram_map"]) {
    expect(readFileSync(`${folder}/results/tones/${figure}.svg`, "utf8")).toContain("Frequency (kHz)");
  }
});

it("the shipped example finds its carrier's power, and that of all its parts", async () => {
  const options = { host: nodeHost, registry: BUILT_IN, set: { samples: 1e5 } };
  const { wide, channel } = (await resultsOf(await loadExperiment("channel_filter", options))).points[0].results;
  // A symbol of energy 1 is spread over 10 samples.
  expect(channel.power_db).toBeCloseTo(10 * Math.log10(0.1), 1);
  expect(wide.power_db).toBeCloseTo(10 * Math.log10(0.1 + 0.5 ** 2 + 0.02 ** 2), 1);
  expect([wide.peak_frequency, channel.sample_rate]).toEqual([-125e3, 250e3]);
});
