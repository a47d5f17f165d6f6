import { defineBlock } from "../../runtime/block/define.ts";
import { widthOf } from "../../runtime/block/ports.ts";
import { sameSamples } from "../stream/same-type.ts";

export const overlapAdd = defineBlock({
  name: "overlap_add",
  summary: "Joins frames that have gained a tail into a stream, by adding each tail to what follows it.",
  help: `For frames x_k of M + \`tail\` samples, \`y[n] = Σ x_k[n - kM]\`. Behind a channel that does not change, that is the
convolution of the whole stream. The last tail follows the input's end. Tags keep their place within a frame.`,
  params: {
    tail: { type: "integer", unit: "samples", minimum: 0, description: "The samples that each frame has gained." },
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
