import { describe, expect, test } from "vitest";
import { expectMean, expectNear, innerProduct, noise } from "../../dsp/dense.ts";
import { loadGraph, operatorOf, runGraph, through } from "../../support/graph.ts";

const tone = (items, cycles, phase = 0) =>
  Float32Array.from({ length: 2 * items }, (_, i) =>
    (i % 2 ? Math.sin : Math.cos)(2 * Math.PI * cycles * (i >> 1) + phase),
  );
const load = (blocks) => loadGraph({ blocks: { source: { type: "null_source", count: 64 }, ...blocks } });

describe("dd_channel in physical units", () => {
  const dd = (params) => ({ channel: { type: "dd_channel", ...params } });
  const x = noise(400, 31337);
  // 108 km/h is 30 m/s, which shifts this carrier by 300 Hz.
  const radio = { carrier: 2.99792458e9, sample_rate: 1e5 };

  test("draws the random paths that the same sizes in samples give", async () => {
    const physical = await through(x, dd({ max_delay_seconds: 7.9e-5, max_speed: 108, ...radio }), { frames: 4 });
    expectNear(physical, await through(x, dd({ max_delay: 7, max_doppler: 3, doppler_period: 1000 }), { frames: 4 }));
  });

  test("converts listed paths, by default at 4 GHz and 3.84 MHz", async () => {
    const physical = [
      { delay_seconds: 3.125e-6, speed: -500 },
      { delay_seconds: 1e-6, doppler_hz: 7500, gain: 0.5 },
    ];
    const samples = [
      { delay: 12, doppler: -1853.134 / 15000 },
      { delay: 3.84, doppler: 0.5, gain: 0.5 },
    ];
    expectNear(await through(x, dd({ paths: physical })), await through(x, dd({ paths: samples })));
  });

  test.each([0.03, 0.25, 0.5, 2.77])("a delay of %f has the ideal response to -47 dB in the band", async (delay) => {
    const { forward } = await operatorOf(dd({ paths: [{ delay, doppler: 1.5, gain: [0, 1] }] }), 64);
    for (let f = -0.4; f < 0.401; f += 0.01) {
      const ideal = tone(64, f + 1.5 / 256, Math.PI / 2 - 2 * Math.PI * f * delay);
      expectNear(forward(tone(64, f)).subarray(24, 104), ideal.subarray(24, 104), 10 ** (-47 / 20));
    }
  });

  test("fractional paths may share a sample, and have an exact adjoint", async () => {
    const paths = [0, 0.2, 0.4, 1.5].map((delay) => ({ delay, doppler: delay, gain: [1, delay] }));
    const { forward, adjoint } = await operatorOf(dd({ paths }), 200);
    const y = noise(2 * (200 + 1 + 8), 777777);
    expect(innerProduct(x, adjoint(y))).toBeCloseTo(innerProduct(forward(x), y), 4);
  });

  test.each([
    [{ max_speed: 500, max_delay: 16 }, "max_speed is in physical units and max_delay is counted in samples"],
    [{ sample_rate: 1e6, max_doppler: 2 }, "sample_rate is in physical units and max_doppler is"],
    [{ paths: [{ delay: 1 }, { speed: 3 }] }, "speed is in physical units and delay is"],
    [{ max_speed: 500 }, "need both max_delay_seconds and max_speed"],
    [{ paths: [{ speed: 3, doppler_hz: 5 }] }, "doppler_hz (5) and speed (3) both set"],
    [
      { max_speed: 1, max_delay_seconds: 3e-7 },
      "3 paths need distinct delays, but max_delay_seconds 3e-7 allows only 2",
    ],
    [
      { paths: [{ delay_seconds: 2e-6 }], max_delay_seconds: 1e-6 },
      "delay 0.000002, which is more than max_delay_seconds",
    ],
    [{ paths: [{ delay_seconds: 300 }] }, "a delay of 300 s"],
  ])("refuses %j", async (params, message) => {
    await expect(load(dd(params))).rejects.toThrow(message);
  });
});

describe("carrier_offset", () => {
  const offset = (params) => ({ offset: { type: "carrier_offset", ...params } });

  test("starts each frame from its phase", async () => {
    const y = await through(tone(74, 0), offset({ offset_hz: -1500, sample_rate: 1e5, phase: 0.3 }), { frames: 2 });
    expectNear(y, [...tone(37, -0.015, 0.3), ...tone(37, -0.015, 0.3)]);
  });

  test("runs on through a stream when continuous, into a short last frame", async () => {
    const y = await through(tone(1000, 0.1), offset({ offset: 0.0123, phase: 1, continuous: true }), { count: 37 });
    expectNear(y, tone(1000, 0.1123, 1));
  });

  test.each([
    [{}, '"offset" or "offset_hz"'],
    [{ offset: 0.1, offset_hz: 5 }, "both set the frequency"],
    [{ offset: 500 }, "offset 500 is more than half a cycle"],
    [{ offset_hz: 2e6 }, "more than half the sample rate"],
  ])("refuses %j", async (params, message) => {
    await expect(load(offset(params))).rejects.toThrow(message);
  });
});

test("phase noise keeps the amplitude, and its variance grows by 2π·linewidth a second from 0", async () => {
  const [frames, items, step] = [2000, 51, (2 * Math.PI * 100) / 1e6];
  const chain = { wander: { type: "phase_noise", linewidth: 100, sample_rate: 1e6 } };
  const y = await through(tone(frames * items, 0), chain, { frames });
  const starts = Array.from({ length: frames }, (_, frame) => frame * items);
  const phase = (n) => Math.atan2(y[2 * n + 1], y[2 * n]);
  expect(innerProduct(y, y) / (frames * items)).toBeCloseTo(1, 6);
  expect(starts.some(phase)).toBe(false);
  for (const n of [1, 10, 50]) expectMean(starts, (start) => phase(start + n) ** 2 / (n * step), 1, 2);
  expectMean(starts, (start) => (phase(start + 50) - phase(start + 30)) ** 2 / (20 * step), 1, 2);
});

test.each([
  { type: "carrier_offset", offset: 0.01 },
  { type: "phase_noise", linewidth: 1e4 },
])("a detector undoes $type only if it is known", async (block) => {
  const x = noise(200, 4242);
  const detect = { type: "matched_filter", from: "turn" };
  const turned = await through(x, { turn: block });
  expect(innerProduct(turned, x)).toBeLessThan(0.99 * innerProduct(x, x));
  expectNear(await through(x, { turn: block, detect }), turned);
  expectNear(await through(x, { turn: { ...block, known: true }, detect }), x);
});

test("compensate sees through an offset that detectors know", async () => {
  const x = noise(16, 77);
  const chain = {
    gain: { type: "multiply_const", value: 2 },
    turn: { type: "carrier_offset", offset: 0, known: true },
    level: { type: "compensate", size: 8, positions: { count: 8 }, from: "gain" },
  };
  expectNear(await through(x, chain), x);
});

describe("rapp", () => {
  const amplifier = (tx, params) => ({ tx, amplifier: { type: "rapp", from: "tx", ...params } });
  const doubling = { type: "multiply_const", value: 2 };
  const formula = (x, saturation, p) =>
    x.map((value, i) => value / (1 + (Math.hypot(value, x[i ^ 1]) / Math.sqrt(saturation)) ** (2 * p)) ** (0.5 / p));
  const x = noise(64, 1234567);
  const doubled = x.map((value) => 2 * value);

  test.each([0.8, 2, 3])(
    "follows its formula at smoothness %f, against the transmitter's power",
    async (smoothness) => {
      const y = await through(x, amplifier(doubling, { backoff_db: -3, smoothness }));
      expectNear(y, formula(doubled, 4 * 10 ** -0.3, smoothness));
    },
  );

  test("finds the transmitter's power through an offset that detectors know", async () => {
    const turn = { type: "carrier_offset", offset: 0, known: true };
    const y = await through(x, { tx: doubling, turn, amplifier: { type: "rapp", from: "tx", backoff_db: -3 } });
    expectNear(y, formula(doubled, 4 * 10 ** -0.3, 2));
  });

  test("behind a fading channel, backs off from the mean over its fades", async () => {
    const blocks = {
      source: { type: "signal_source", waveform: "constant", count: 64 },
      tx: doubling,
      channel: { type: "dd_channel", paths: 1, max_delay: 0, max_doppler: 0 },
      amplifier: { type: "rapp", from: "tx", backoff_db: 40 },
    };
    // Each mean is over 4,096 Rayleigh fades, so their ratio has a deviation of 0.1 dB at most.
    const { results } = (await runGraph({ blocks }, { frames: 4096 })).points[0];
    expect(Math.abs(results.amplifier.output_backoff_db - 40)).toBeLessThan(0.4);
  });

  test("becomes a hard limiter, and takes a given input_power", async () => {
    const y = await through(x, amplifier(doubling, { backoff_db: 10, input_power: 0.1, smoothness: 1e6 }));
    expectNear(
      y,
      doubled.map((value, i) => value / Math.max(1, Math.hypot(value, doubled[i ^ 1]))),
    );
  });

  test.each([
    [{}, 1 / 2],
    [{ start: 1, length: 2 }, 1],
    [{ start: 2 }, 1 / 2],
    [{ length: 3 }, 2 / 3],
  ])("with %j counts the power of those samples", async (window, power) => {
    const y = await through(
      x.subarray(0, 4),
      amplifier({ type: "place", size: 4, positions: [1, 2] }, { backoff_db: 0, ...window }),
    );
    expectNear(y.subarray(2, 6), formula(x.subarray(0, 4), power, 2));
  });

  // A Gaussian signal, limited at its RMS level, keeps 1 - 1/e of its power, with gain 1 - 1/e + (√π/2)·erfc(1).
  const limited = amplifier({ type: "ifft", size: 512 }, { backoff_db: 0, smoothness: 1e6 });

  test("is its Bussgang gain in a linear system", async () => {
    const symbols = noise(1024, 5555);
    const image = (await operatorOf(limited, 512)).forward(symbols);
    expect(Math.sqrt(innerProduct(image, image) / innerProduct(symbols, symbols))).toBeCloseTo(0.77152, 2);
  });

  test("reports its output back-off, and Eb/N0 counts what leaves it", async () => {
    const fast = { ...limited, amplifier: { ...limited.amplifier, smoothness: 200 } };
    const blocks = {
      bits: { type: "random_bits" },
      map: { type: "qam_map" },
      ...fast,
      noise: { type: "awgn", snr_db: 10 },
    };
    const { results } = (await runGraph({ blocks, stop: { frames: 100 } })).points[0];
    expect(results.amplifier.output_backoff_db).toBeCloseTo(1.992, 1);
    expect(results.noise.ebn0_db).toBeCloseTo(10 - 3.0103 - 1.992, 1);
  });

  test("refuses a window past the frame, and a transmitter with no power", async () => {
    await expect(load(amplifier(doubling, { backoff_db: 3, start: 60, length: 5 }))).rejects.toThrow("only 64 samples");
    await expect(through(x, amplifier({ ...doubling, value: 0 }, { backoff_db: 3 }))).rejects.toThrow(
      "mean power of 0",
    );
  });
});
