import { kernels } from "../../../dsp/kernels.ts";
import { forStretches, STRETCH } from "../../../dsp/oscillator.ts";
import { defineBlock } from "../../../runtime/block/define.ts";
import { widthOf } from "../../../runtime/block/ports.ts";
import { SOURCE } from "./source-params.ts";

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
