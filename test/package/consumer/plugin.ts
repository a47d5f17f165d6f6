import { defineBlock } from "chirpflow";
import { qamDemap, qamMap, scale } from "chirpflow/dsp";

export const invert = defineBlock({
  name: "invert",
  summary: "Inverts every bit.",
  inputs: { in: "bits" },
  outputs: { out: "bits" },
  create(_, { inputs, memory }) {
    const symbols = memory.floats(2 * inputs.in.items);
    // This is how a result would be copied back, if chirpflow/dsp had a memory of its own.
    symbols.set = () => {
      throw new Error("chirpflow/dsp took the engine's array for a foreign one");
    };
    return { work: ({ in: bits }, { out }) => qamDemap(scale(qamMap(bits, 2, symbols), -1, symbols), 2, out) };
  },
});
