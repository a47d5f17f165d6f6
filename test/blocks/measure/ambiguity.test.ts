import { describe, expect, it } from "vitest";
import { arrayBlocks, loadGraph, runGraph } from "../../support/graph.ts";

async function measured(samples, settings, count = samples.length) {
  const blocks = { source: { type: "array_source", count }, sink: { type: "ambiguity", ...settings } };
  const options = { blocks: arrayBlocks(Float32Array.from(samples.flat())).blocks };
  return (await runGraph({ blocks }, options)).points[0].results.sink;
}

const turned = (cycles) => [Math.cos(2 * Math.PI * cycles), Math.sin(2 * Math.PI * cycles)];
const chirp = (length, rate) => Array.from({ length }, (_, n) => turned((rate * n * n) / 2));
const dirichlet = (count, u) =>
  Math.abs(Math.sin(Math.PI * u)) < 1e-12 ? count : Math.sin(Math.PI * u * count) / Math.sin(Math.PI * u);

/** The worst error in amplitude. Levels are rounded to 0.01 dB, which is up to 6e-4 of it. */
function worstError({ x, y, db }, amplitude) {
  const errors = db.flatMap((row, r) =>
    row.map((level, c) => 10 ** (level / 20) - amplitude(x.values[c], y.values[r])),
  );
  return Math.max(...errors.map(Math.abs));
}

describe("ambiguity", () => {
  it.each([
    ["rectangular pulse", 0],
    ["linear chirp", 1 / 100],
  ])("has the closed form of a %s", async (_, rate) => {
    const grid = { max_delay: 45, delay_step: 1, max_doppler: 9, doppler_step: 0.3, doppler_period: 50 };
    const { map } = await measured(chirp(40, rate), grid);
    expect([map.x.values.at(0), map.y.values.at(-1), map.db.length, map.db[0].length]).toEqual([-45, 9, 61, 91]);
    const theory = (l, f) => Math.abs(dirichlet(Math.max(0, 40 - Math.abs(l)), rate * l - f / 50)) / 40;
    expect(worstError(map, theory)).toBeLessThan(7e-4);
  });

  it("is the mean of the direct sums' powers, a short last frame too", async () => {
    const x = Array.from({ length: 20 * 24 + 7 }, (_, n) => [Math.cos(n * n), (1 + n / 100) * Math.sin(n ** 3)]);
    const frames = Array.from({ length: 21 }, (_, i) => x.slice(24 * i, 24 * i + 24));
    const direct = (frame, l, f) => {
      let [re, im] = [0, 0];
      for (const [n, [a, b]] of frame.entries()) {
        const [[c, d], [cos, sin]] = [frame[n - l] ?? [0, 0], turned((-f * n) / 17.5)];
        re += (a * c + b * d) * cos - (b * c - a * d) * sin;
        im += (a * c + b * d) * sin + (b * c - a * d) * cos;
      }
      return re * re + im * im;
    };
    const power = (l, f) => frames.reduce((sum, frame) => sum + direct(frame, l, f), 0);
    const grid = { max_delay: 10, delay_step: 2, max_doppler: 2.2, doppler_step: 0.37, doppler_period: 17.5 };
    const { map, zero_doppler, zero_delay } = await measured(x, grid, 24);
    expect(worstError(map, (l, f) => Math.sqrt(power(l, f) / power(0, 0)))).toBeLessThan(7e-4);
    expect(zero_doppler.db[7]).toBeCloseTo(10 * Math.log10(power(4, 0) / power(0, 0)), 2);
    expect(zero_delay.db[2]).toBeCloseTo(10 * Math.log10(power(0, -3 * 0.37) / power(0, 0)), 2);
  });

  // sinc² is 0.8859 wide at half power and has its highest sidelobe at -13.26 dB. Its main lobe holds 0.90282 of the
  // energy, and the lobes out to 10 hold 0.98987.
  const SINC = {
    width_3db: expect.closeTo(0.8859, 2),
    psl_db: expect.closeTo(-13.26, 1),
    islr_db: expect.closeTo(10 * Math.log10(0.98987 / 0.90282 - 1), 1),
  };

  it("gives a rectangular pulse a triangle in delay and a sinc in Doppler", async () => {
    const grid = { max_delay: 200, delay_step: 1, max_doppler: 10, doppler_step: 1 / 16 };
    const { zero_doppler, zero_delay } = await measured(chirp(256, 0), grid);
    expect(zero_doppler.width_3db).toBeCloseTo(2 * 256 * (1 - Math.SQRT1_2), 2);
    expect(Object.keys(zero_doppler)).not.toContain("psl_db");
    expect(zero_delay).toMatchObject(SINC);
  });

  it("interpolates a single sample to a sinc in delay", async () => {
    const { zero_doppler, zero_delay } = await measured([[0, 3]], {
      max_delay: 10,
      delay_step: 1 / 16,
      max_doppler: 0,
    });
    expect(zero_doppler).toMatchObject(SINC);
    expect(zero_delay.db).toEqual([0]);
  });

  it("names silence, and a grid that is wrong, too large or too coarse", async () => {
    await expect(measured([[0, 0]], {})).rejects.toThrow(/all samples are zero/);
    const loaded = (settings) =>
      loadGraph({ blocks: { source: { type: "null_source", count: 1024 }, sink: { type: "ambiguity", ...settings } } });
    await expect(loaded({ max_delay: 1000 })).rejects.toThrow(/8001 delays by 129 Doppler shifts/);
    await expect(loaded({ max_doppler: 129 })).rejects.toThrow(/at most 128/);
    await expect(loaded({ doppler_step: 3 })).rejects.toThrow(/doppler_step 3 is more than max_doppler 2/);
    expect((await loaded({ doppler_step: 0.25 })).warnings[0].message).toMatch(/too coarse.*0.25 wide/);
    expect((await loaded({ delay_step: 2 })).warnings[0].message).toMatch(/skips some integer delays/);
  });
});
