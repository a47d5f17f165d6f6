import { defineBlock } from "../../runtime/block/define.ts";
import { widthOf } from "../../runtime/block/ports.ts";
import { sameSamples } from "../stream/same-type.ts";

export const overlapAdd = defineBlock({
  name: "overlap_add",
  summary: "Joins frames into a stream by overlap-add: each frame's tail is added to the samples that follow it.",
  help: `\`y[n] = Σ x_k[n - kM]\`, for input frames x_k of M + \`tail\` samples. After a time-invariant channel, this
equals the linear convolution of the whole stream. The last frame's tail is output when the input ends. Tags keep
their position within a frame.`,
  params: {
    tail: {
      type: "integer",
      unit: "samples",
      minimum: 0,
      description: "The length of each frame's tail: the number of samples that the channel appended.",
    },
  },
  inputs: { in: "any" },
  outputs: { out: "any" },
  varying: true,
  wholeFrames: true,
  sizes: ({ tail }, inputs) => ({ out: inputs.in - tail }),
  review: (_, { inputs }) => sameSamples(inputs.in),
  create({ tail }, { inputs, outputs, stream }) {
    const [width, hop] = [widthOf(inputs.in.type), outputs.out.items];
    const sums = new Float32Array(width * inputs.in.items);
    function giveFirst(y: Float32Array, items: number): void {
      y.set(sums.subarray(0, width * items));
      sums.copyWithin(0, width * items).fill(0, sums.length - width * items);
      stream.give(items);
    }
    return {
      work({ in: x }, { out: y }) {
        const dropped = (stream.position / inputs.in.items) * tail;
        for (const tag of stream.tags()) stream.tag({ ...tag, offset: tag.offset - dropped });
        for (let i = 0; i < x.length; i++) sums[i] += x[i];
        giveFirst(y as Float32Array, hop);
      },
      drain({ out: y }) {
        if (stream.position === 0) return;
        for (let left = tail; left > 0; left -= hop) giveFirst(y as Float32Array, Math.min(left, hop));
      },
    };
  },
});
