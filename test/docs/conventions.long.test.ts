// Applies each conversion that docs/conventions.md gives for GNU Radio, and compares with GNU Radio's own output.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { beforeAll, expect, it } from "vitest";
import { send, sourced } from "../blocks/stream/support.ts";
import { ROOT } from "../support/cli.ts";
import { relativeError, through } from "../support/graph.ts";
import { describeWith, findPython } from "../support/optional.ts";

const sum = (values) => values.reduce((a, b) => a + b);
const power = (samples) => sum(samples.map((value) => value * value)) / (samples.length / 2);

async function tapsOf(design) {
  const impulse = Float32Array.of(1);
  return (await send(impulse, { fir: { type: "fir", tail: true, ...design } }, { type: "real" })).y;
}

describeWith(findPython("gnuradio"), "a Python with GNU Radio")("GNU Radio's conventions", (python) => {
  let theirs: ReturnType<typeof JSON.parse>;
  beforeAll(() => {
    theirs = JSON.parse(execFileSync(python, [join(ROOT, "test/docs/conventions.py")], { encoding: "utf8" }));
  });

  const unipolar = (output) => ({ phase: 0.1 + Math.PI, amplitude: 1.5, offset: output === "real" ? 1.5 : [1.5, 1.5] });
  it.each([
    ["real", "cosine", {}],
    ["real", "sine", {}],
    ["complex", "cosine", {}],
    ["complex", "sine", { phase: 0.1 + Math.PI / 2 }],
    ...["real", "complex"].flatMap((output) =>
      ["square", "triangle", "sawtooth"].map((waveform) => [output, waveform, unipolar(output)]),
    ),
  ])("a %s %s converts", async (output, waveform, conversion) => {
    const source = { type: "signal_source", output, waveform, sample_rate: 32, frequency: 1, amplitude: 3, phase: 0.1 };
    const ours = await sourced({ ...source, ...conversion }, 64);
    expect(relativeError(ours, theirs.waves[`${output} ${waveform}`])).toBeLessThan(1e-5);
  });

  it("the DFT has the same sign, and is larger by √n in both directions", async () => {
    const x = Float32Array.from({ length: 16 }, (_, i) => (i % 2 ? 1 : i / 2));
    for (const type of ["fft", "ifft"]) {
      const ours = await through(x, { dft: { type, size: 8 }, scale: { type: "multiply_const", value: Math.sqrt(8) } });
      expect(relativeError(ours, theirs[type]), type).toBeLessThan(1e-6);
    }
  });

  it("a frequency offset has the same sign", async () => {
    const ones = Float32Array.from({ length: 32 }, (_, i) => 1 - (i % 2));
    const ours = await through(ones, { offset: { type: "carrier_offset", offset: 0.05 } });
    expect(relativeError(ours, theirs.offset)).toBeLessThan(1e-4);
  });

  it("noise levels convert", async () => {
    for (const [distribution, amplitude] of Object.entries({ gaussian: 2, uniform: 2 / Math.sqrt(3) })) {
      const ours = await sourced({ type: "noise_source", distribution, amplitude }, 50_000);
      expect(power(ours) / theirs.noise[distribution], distribution).toBeCloseTo(1, 1);
    }
    const ours = await through(new Float32Array(100_000), { noise: { type: "awgn", snr_db: -20 * Math.log10(0.5) } });
    expect(power(ours) / theirs.channel_noise).toBeCloseTo(1, 1);
  });

  it("a root-raised-cosine filter has unit DC gain, where ours has unit energy", async () => {
    const ours = await tapsOf({ design: "root_raised_cosine", rolloff: 0.35, samples_per_symbol: 4 });
    const gain = sum(ours);
    expect(gain).toBeCloseTo(1.999, 3);
    const scaled = theirs.root_raised_cosine.map((tap) => gain * tap);
    expect(relativeError(ours, scaled)).toBeLessThan(1e-5);
  });

  it("a low-pass filter has the same DC gain", async () => {
    const ours = await tapsOf({ design: "low_pass", cutoff: 0.1, transition: 0.02, gain: 3 });
    expect(sum(ours)).toBeCloseTo(sum(theirs.low_pass), 4);
  });

  it("LLRs and the BPSK mapping have the opposite sign", async () => {
    const map = { type: "qam_map", order: 2 };
    const demap = { type: "qam_demap", order: 2, soft: true, noise_variance: 1 };
    const [zero, , one] = await through(Uint8Array.of(0, 1), { map });
    expect([zero, one].map((part) => -Math.sign(part))).toEqual(theirs.bpsk);
    const llrs = await through(Uint8Array.of(0, 1), { map, demap });
    expect(Array.from(llrs, (llr) => -Math.sign(llr))).toEqual(theirs.llr.map(Math.sign));
  });
});
