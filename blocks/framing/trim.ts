import { defineBlock } from "../../runtime/block/define.ts";

export const trim = defineBlock({
  name: "trim",
  summary: "Truncates each frame to the frame length of another wire.",
  help: `A transmitter pads a short last frame with zeros. To keep that padding out of an output file, connect the
receiver to \`in\` and the original source to \`like\`. Only the length of \`like\` is used, so it can have any type.`,
  inputs: { in: "any", like: "any" },
  outputs: { out: "any" },
  accepts: () => ({ in: {}, like: {} }),
  sizes: (_, inputs) => ({ out: Math.min(inputs.in, inputs.like) }),
  review: (_, { inputs }) => [
    inputs.in.items < inputs.like.items && {
      message: `"in" has ${inputs.in.items} items per frame, fewer than the ${inputs.like.items} of "like"`,
      fix: 'connect the longer wire to "in"',
    },
  ],
  create: () => ({
    work({ in: x }, { out: y }) {
      if (x.length === y.length) y.set(x);
      else for (let i = 0; i < y.length; i++) y[i] = x[i];
    },
  }),
});
