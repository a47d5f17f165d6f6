import { multiply, peakToAverage } from "../../dsp/vector.ts";
import { defineBlock } from "../../runtime/block/define.ts";
import { lengthOf } from "../../runtime/block/ports.ts";
import { candidatesOf, writeIndex } from "./candidates.ts";
import { CHIRP_SET, checkChirpSet, indexBits, indexSymbols, reviewFactors } from "./params.ts";

export const selectChirp = defineBlock({
  name: "select_chirp",
  summary:
    "Reduces PAPR by selected mapping (SLM): multiplies each frame by the candidate chirp that gives the lowest PAPR.",
  help: `Candidate u = 0, 1, … is \`y[i] = x[i] · exp(-j2π · u · step · k²)\`, where k is the position of symbol i in
its row (\`size\` and \`positions\` are as in \`place\`). Before a \`daft\`, this is equivalent to adding \`u · step\`
to c1. Before an \`idaft\`, it is equivalent to subtracting \`u · step\` from c2.

The index u is sent as side information in \`index_symbols\` extra QPSK symbols of unit energy. They are spread evenly
among the data, and carry a repeated first-order Reed-Muller code. Each candidate, including those symbols, is passed
through a copy of the blocks up to \`to\`, and the one with the lowest PAPR over the whole frame is output.

The output \`index\` gives u, most significant bit first. It is only for counting index errors, since \`remove_chirp\`
decodes u from the symbols.`,
  params: {
    to: { type: "string", description: "The last block of the transmitter. The PAPR is measured at its output." },
    ...CHIRP_SET,
  },
  inputs: { in: "complex" },
  outputs: { out: "complex", index: "bits" },
  system: true,
  wholeFrames: true,
  check: (set) => checkChirpSet(set),
  sizes: (set, inputs) => ({ out: inputs.in + indexSymbols(set), index: indexBits(set) }),
  review: (set, { inputs }) => reviewFactors(set, inputs.in.items + indexSymbols(set)),
  create(set, { outputs, system, memory }) {
    const { marked, data, factors } = candidatesOf(set, outputs.out.items, memory);
    const [frame, signal] = [outputs.out, system.output].map((shape) => memory.floats(lengthOf(shape)));
    // With ones at the marked places, one product gives both the chirped data and the codeword.
    for (const i of marked) frame[2 * i] = 1;

    function lowest(trial: Float32Array): number {
      let best = 0;
      let least = Infinity;
      for (let u = 0; u < factors.length; u++) {
        multiply(frame, factors[u], trial);
        system.forward(trial, signal);
        const ratio = peakToAverage(signal);
        if (ratio < least) {
          least = ratio;
          best = u;
        }
      }
      return best;
    }

    return {
      work({ in: x }, { out, index }) {
        for (let i = 0; i < data.length; i++) {
          frame[2 * data[i]] = x[2 * i];
          frame[2 * data[i] + 1] = x[2 * i + 1];
        }
        const chosen = factors.length > 1 ? lowest(out) : 0;
        multiply(frame, factors[chosen], out);
        writeIndex(index, chosen);
      },
    };
  },
});
