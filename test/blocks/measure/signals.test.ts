import { describe, expect, it } from "vitest";
import { arrayBlocks, runGraph } from "../../support/graph.ts";

const signal = (length, at) => Float32Array.from(Array.from({ length }, (_, n) => at(n)).flat());
const tone = (length, frequency, amplitude = 1) =>
  signal(length, (n) => [Math.cos, Math.sin].map((part) => amplitude * part(2 * Math.PI * frequency * n)));
const sum = (a, b) => a.map((value, i) => value + b[i]);

async function measured(x, count, sink) {
  const bursts = sink.type === "psd" && { estimator: "periodogram" };
  const blocks = { source: { type: "array_source", count }, sink: { ...sink, ...bursts } };
  return (await runGraph({ blocks }, { blocks: arrayBlocks(x).blocks })).points[0].results.sink;
}

describe("papr", () => {
  it("is 0 dB for one tone and 3.01 dB for two", async () => {
    const one = await measured(tone(6400, 0.123), 64, { type: "papr" });
    expect(one.mean_db).toBeCloseTo(0, 4);
    expect(one.db_at).toEqual({ "1e-1": 0 });
    const two = await measured(sum(tone(64, 1 / 64), tone(64, 5 / 64)), 64, { type: "papr" });
    expect(two.mean_db).toBeCloseTo(10 * Math.log10(2), 4);
    expect([two.db_at, two.ccdf.db]).toEqual([{}, []]);
  });

  it("looks only at its window, and passes over a last frame that ends before it", async () => {
    const x = signal(22, (n) => [{ 2: 9, 7: 2, 10: 9 }[n] ?? 0, 0]);
    const { mean_db } = await measured(x, 20, { type: "papr", start: 3, length: 7 });
    expect(mean_db).toBeCloseTo(10 * Math.log10(7), 5);
  });

  it("follows the law of Gaussian noise, as far as the frames reach", async () => {
    // The largest of n uniform spacings: Σ (-1)^(k-1) C(n, k) (1 - kγ/n)^(n-1).
    const theory = (db, n = 32) => {
      let [total, term] = [0, -1];
      for (let k = 1; k * 10 ** (db / 10) < n; k++) {
        term *= -(n - k + 1) / k;
        total += term * (1 - (k * 10 ** (db / 10)) / n) ** (n - 1);
      }
      return total;
    };
    const blocks = {
      zeros: { type: "null_source", count: 32 },
      noise: { type: "awgn", snr_db: 0 },
      peaks: { type: "papr" },
    };
    const { db_at, db_at_low, db_at_high, ccdf } = (await runGraph({ blocks }, { frames: 50_000 })).points[0].results
      .peaks;
    expect(Object.keys(db_at)).toEqual(["1e-1", "1e-2", "1e-3"]);
    for (const decade of Object.keys(db_at)) {
      expect(Math.abs(Math.log(theory(db_at[decade]) / Number(decade)))).toBeLessThan(3 / Math.sqrt(50_000 * decade));
      expect(db_at_low[decade]).toBeLessThan(db_at[decade]);
      expect(db_at_high[decade]).toBeGreaterThan(db_at[decade]);
    }
    for (const [i, db] of ccdf.db.entries()) {
      expect(Math.abs(ccdf.probability[i] - theory(db))).toBeLessThan(ccdf.high[i] - ccdf.low[i]);
    }
    expect(Math.round(50_000 * ccdf.probability.at(-1))).toSatisfy((frames) => frames >= 10 && frames < 14);
  });

  it("names a silent frame, and a window that does not fit", async () => {
    const x = tone(24, 0.1).fill(0, 32);
    await expect(measured(x, 8, { type: "papr" })).rejects.toThrow(/sink .*frame 2.*samples 0 to 7 are all zero/);
    await expect(measured(x, 8, { type: "papr", start: 8 })).rejects.toThrow(/start 8 is past the end/);
    await expect(measured(x, 8, { type: "papr", start: 2, length: 7 })).rejects.toThrow(/length at most 6/);
  });
});

describe("psd", () => {
  const levelAt = ({ frequency, db }, wanted) => db[frequency.indexOf(wanted)];

  it.each([
    [undefined, 32],
    [45, 45],
  ])("is the Dirichlet kernel for bursts of a tone, with bins %s", async (bins, count) => {
    const { frequency, db } = await measured(tone(7 * 20, -0.2), 20, { type: "psd", bins });
    expect(frequency).toEqual(Array.from({ length: count }, (_, i) => (i - (count >> 1)) / count));
    const kernel = frequency.map((f) => Math.PI * (f + 0.2) + 1e-12).map((u) => (Math.sin(20 * u) / Math.sin(u)) ** 2);
    for (const [i, level] of db.entries()) expect(10 ** (level / 10)).toBeCloseTo(kernel[i] / Math.max(...kernel), 4);
  });

  it("weighs every frame alike, whatever its place in a group of four, and a short last one too", async () => {
    const frames = [1, 2, 3, 4, 5, 6].map((k) => [...tone(16, k / 16, k)]);
    const result = await measured(Float32Array.from([...frames.flat(), 16, 0]), 16, { type: "psd" });
    for (const k of [0, 1, 2, 3, 4, 5]) {
      expect(levelAt(result, k / 16)).toBeCloseTo(10 * Math.log10((k * k + 1) / 37), 3);
    }
  });

  it("resolves a tone 120 dB down", async () => {
    const x = sum(tone(4096, 1 / 8), tone(4096, -3 / 8, 1e-6));
    const result = await measured(x, 1024, { type: "psd", out_of_band: [0.3, 0.5] });
    expect(Math.abs(levelAt(result, -3 / 8) + 120)).toBeLessThan(0.5);
    expect(result.oobe_db).toBe(levelAt(result, -3 / 8));
  });

  it.each([
    ["none", 1.4, -13.26],
    ["hann", 2, -31.47],
    ["blackman_harris", 4, -92.0],
  ])("has the highest sidelobe of the window %s", async (window, mainLobe, sidelobe) => {
    const sink = { type: "psd", bins: 8192, window, out_of_band: [mainLobe / 256, 0.5] };
    expect((await measured(tone(256, 0), 256, sink)).oobe_db).toBeCloseTo(sidelobe, 1);
  });

  it("loses no tone between the bins when the frame is longer than they are", async () => {
    const x = sum(tone(256, 1 / 4), tone(256, -1 / 8 + 5 / 256, 0.1));
    const result = await measured(x, 256, { type: "psd", bins: 16 });
    expect(levelAt(result, 1 / 4)).toBe(0);
    expect(levelAt(result, -1 / 8)).toBeCloseTo(-20, 3);
    expect(result.db.filter((level) => level > -120)).toHaveLength(2);
  });

  it("gives finite levels for silence, and refuses a range without bins", async () => {
    const x = new Float32Array(8);
    expect((await measured(x, 4, { type: "psd" })).db).toEqual([-300, -300, -300, -300]);
    await expect(measured(x, 4, { type: "psd", out_of_band: [0.3, 0.4] })).rejects.toThrow(/none of the 4 bins/);
    await expect(measured(x, 4, { type: "psd", out_of_band: [0.4, 0.3] })).rejects.toThrow(/write \[0.3, 0.4\]/);
  });
});
