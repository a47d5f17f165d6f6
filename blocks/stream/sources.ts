import { kernels } from "../../dsp/kernels.ts";
import type { Memory } from "../../dsp/memory.ts";
import { createTone, cyclesAt, forStretches, STRETCH } from "../../dsp/oscillator.ts";
import { takePart } from "../../dsp/parts.ts";
import { defineBlock } from "../../runtime/block/define.ts";
import { widthOf } from "../../runtime/block/ports.ts";
import { complexValue, count, partsOf } from "../basic/params.ts";
import { checkFrequency, checkHertz } from "./frequencies.ts";

export const SOURCE = {
  output: { enum: ["complex", "real"], default: "complex", description: "The type of the samples." },
  sample_rate: {
    type: "number",
    unit: "Hz",
    exclusiveMinimum: 0,
    optional: true,
    description: "In Hz. The blocks behind it then take and give frequencies in Hz.",
  },
  count,
} as const;

export const noiseSource = defineBlock({
  name: "noise_source",
  summary: "Gives white noise, Gaussian or uniform.",
  help: `The mean of |y|² is \`amplitude\`², shared equally by the two parts of a complex sample. So real uniform noise lies
within ±√3 · \`amplitude\`. A sample depends only on the seed, the block's name and the sample's number, not on \`count\`.`,
  params: {
    distribution: { enum: ["gaussian", "uniform"], default: "gaussian", description: "Of each part." },
    amplitude: { type: "number", minimum: 0, default: 1, description: "The root mean square." },
    ...SOURCE,
  },
  outputs: { out: "any" },
  types: ({ output }) => ({ out: output }),
  framing: "white",
  rate: ({ sample_rate }) => sample_rate,
  create({ distribution, amplitude, output }, { memory, random, stream }) {
    const width = widthOf(output);
    const deviation = amplitude / Math.sqrt(width);
    const [noise, zeros] = [memory.floats(width * STRETCH), memory.floats(width * STRETCH)];
    let [drawn, y] = [-1, 0];
    const write = (start: number, inStretch: number, inFrame: number, count: number) => {
      if (start !== drawn) {
        random.seek(start / STRETCH);
        if (distribution === "gaussian") random.addGaussian(noise, zeros, deviation);
        else for (let i = 0; i < noise.length; i++) noise[i] = Math.sqrt(12) * deviation * (random.uniform() - 0.5);
        drawn = start;
      }
      kernels.copy(y + 4 * width * inFrame, noise.byteOffset + 4 * width * inStretch, width * count);
    };
    return {
      work(_, { out }) {
        y = out.byteOffset;
        forStretches(stream.position, out.length / width, write);
      },
    };
  },
});

/** Over one cycle, from 0 up to 1. */
const SHAPES = {
  square: (cycle: number) => (cycle < 0.5 ? 1 : -1),
  triangle: (cycle: number) => 1 - 4 * Math.abs(cycle - 0.5),
  sawtooth: (cycle: number) => 2 * cycle - 1,
};

/** In cycles. A sample that falls on a jump takes the value after it, whichever way its phase was rounded. */
const NUDGE = 1e-9;

type Fill = (y: Float32Array, position: number) => void;

interface Wave {
  frequency: number;
  rate: number;
  phase: number;
  amplitude: number;
  width: number;
}

export const signalSource = defineBlock({
  name: "signal_source",
  summary: "Gives a tone, a square, triangle or sawtooth wave, or a constant.",
  help: `\`y[n] = amplitude · w(θ) + offset\`, with \`θ = 2π · frequency · n / sample_rate + phase\`. Every w swings from -1 to 1:
\`square\` starts at 1, and \`triangle\` and \`sawtooth\` rise from -1. Those three are not band-limited. A complex output has
\`w(θ - π/2)\` as its imaginary part, so a complex \`cosine\` is the tone \`exp(jθ)\`. \`constant\` is \`amplitude + offset\`.
The phase is worked out from n, so it does not drift.`,
  params: {
    waveform: {
      enum: ["cosine", "sine", "square", "triangle", "sawtooth", "constant"],
      default: "cosine",
      description: "The shape w.",
    },
    frequency: {
      type: "number",
      unit: "Hz",
      optional: true,
      description: "In Hz with `sample_rate`, or else in cycles a sample.",
    },
    amplitude: { type: "number", default: 1, description: "The peak of each part." },
    phase: { type: "number", unit: "rad", default: 0, description: "At sample 0, in radians." },
    offset: { ...complexValue, default: 0, description: "Added to every sample: a number, or [re, im]." },
    ...SOURCE,
  },
  outputs: { out: "any" },
  types: ({ output }) => ({ out: output }),
  framing: "stream",
  rate: ({ sample_rate }) => sample_rate,
  review: ({ frequency, sample_rate }, { withUnit }) => checkHertz({ frequency }, sample_rate, withUnit),
  check: ({ waveform, frequency, sample_rate, offset, output }) => [
    frequency === undefined &&
      waveform !== "constant" && { message: `a ${waveform} needs the parameter "frequency"`, fix: "add it" },
    ...checkFrequency("frequency", frequency ?? 0, sample_rate),
    output === "real" &&
      partsOf(offset).im !== 0 && {
        param: "offset",
        message: `offset ${JSON.stringify(offset)} is complex, but the output is real`,
        fix: "give one number",
      },
  ],
  create({ waveform, frequency = 0, sample_rate = 1, phase, amplitude, offset, output }, { memory, outputs, stream }) {
    const width = widthOf(output);
    const wave = { frequency, rate: sample_rate, phase, amplitude, width };
    if (waveform === "sine") wave.phase -= Math.PI / 2;
    if (waveform === "constant") Object.assign(wave, { frequency: 0, phase: 0 });
    const fill =
      waveform === "cosine" || waveform === "sine" || waveform === "constant"
        ? sinusoid(memory, wave, outputs.out.items)
        : shaped(SHAPES[waveform], wave);
    const { re, im } = partsOf(offset);
    const parts = [re, width === 2 ? im : re];
    return {
      work(_, { out }) {
        fill(out as Float32Array, stream.position);
        if (re !== 0 || im !== 0) for (let i = 0; i < out.length; i++) out[i] += parts[i & 1];
      },
    };
  },
});

function sinusoid(memory: Memory, { frequency, rate, phase, amplitude, width }: Wave, items: number): Fill {
  const tone = createTone(memory, frequency, rate, phase, amplitude);
  if (width === 2) return (y, position) => tone(y, position, y.length / 2);
  const both = memory.floats(2 * items);
  return (y, position) => {
    tone(both, position, y.length);
    takePart(y, both, 0);
  };
}

function shaped(shape: (cycle: number) => number, { frequency, rate, phase, amplitude, width }: Wave): Fill {
  const fine = Float64Array.from({ length: STRETCH }, (_, n) => cyclesAt(frequency, rate, n));
  let out: Float32Array;
  const write = (start: number, inStretch: number, inFrame: number, count: number) => {
    const coarse = cyclesAt(frequency, rate, start) + phase / (2 * Math.PI) + NUDGE;
    for (let part = 0; part < width; part++) {
      for (let i = 0; i < count; i++) {
        const cycles = coarse + fine[inStretch + i] - part / 4;
        out[width * (inFrame + i) + part] = amplitude * shape(cycles - Math.floor(cycles));
      }
    }
  };
  return (y, position) => {
    out = y;
    forStretches(position, y.length / width, write);
  };
}
