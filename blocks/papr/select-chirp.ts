import { multiply, peakToAverage } from "../../dsp/vector.ts";
import { defineBlock } from "../../runtime/block/define.ts";
import { lengthOf } from "../../runtime/block/ports.ts";
import { candidatesOf, writeIndex } from "./candidates.ts";
import { CHIRP_SET, checkChirpSet, indexBits, indexSymbols, reviewFactors } from "./params.ts";

export const selectChirp = defineBlock({
  name: "select_chirp",
  summary: "Multiplies a frame's symbols by the chirp, from a small set, that gives the transmitter its lowest PAPR.",
  help: `Candidate u, from 0, is \`y[i] = x[i] · exp(-j2π · u · step · k²)\`, where k is the position that symbol i takes in its
row; \`size\` and \`positions\` are as in \`place\`. In front of a \`daft\` that adds \`u · step\` to its c1, and in front of an
\`idaft\` it takes as much from its c2.

The frame grows by \`index_symbols\` QPSK symbols of unit energy, spread evenly among the data, which carry u in a
repeated first-order Reed-Muller code. Each candidate, with those symbols, is sent through a copy of the blocks up to
\`to\`, and the one whose whole frame has the lowest PAPR goes out. \`index\` gives u, highest bit first, for counting
errors: \`remove_chirp\` reads it from the symbols.`,
  params: {
    to: { type: "string", description: "The last block of the transmitter, at whose output the PAPR counts." },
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
