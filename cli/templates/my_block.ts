import { defineBlock } from "chirpflow";

export const block = defineBlock({
  name: "my_block",
  summary: "Turns every sample by a fixed angle.",
  params: { degrees: { type: "number", default: 10, description: "The angle, anticlockwise." } },
  inputs: { in: "complex" },
  outputs: { out: "complex" },
  // This and `adjoint` let a detector see through the block. Remove both if yours is not linear.
  linear: true,
  create({ degrees }) {
    const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
    return {
      // A complex port is a Float32Array of re, im, re, im.
      work({ in: x }, { out: y }) {
        for (let i = 0; i < x.length; i += 2) {
          y[i] = cos * x[i] - sin * x[i + 1];
          y[i + 1] = sin * x[i] + cos * x[i + 1];
        }
      },
      adjoint({ out: y }, { in: x }) {
        for (let i = 0; i < y.length; i += 2) {
          x[i] = cos * y[i] + sin * y[i + 1];
          x[i + 1] = cos * y[i + 1] - sin * y[i];
        }
      },
    };
  },
});
