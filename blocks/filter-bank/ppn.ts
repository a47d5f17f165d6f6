import { createPpn } from "../../dsp/waveform/ppn.ts";
import { defineBlock } from "../../runtime/block/define.ts";
import { reviewTail } from "../framing/tail.ts";
import { LINEAR_COMPLEX } from "../transform/row-block.ts";
import { checkPpn, PPN_PARAMS, type Ppn, reviewSlots, samplesOf, tapsOf } from "./ppn-params.ts";

export const ppnSynthesis = defineBlock({
  name: "ppn_synthesis",
  summary: "Applies the polyphase network (PPN) of a synthesis filter bank, as in an FBMC transmitter.",
  help: `Each time slot is repeated periodically, windowed by the prototype filter g, and overlap-added at a spacing
of N/2 samples: \`y[kN/2 + i] += g[i] x[k, (i - ⌊T/2⌋) mod N]\`, for each slot k and each of the T taps of g. Sample 0
of a slot is thus aligned with the centre tap. K slots give a complete burst of \`T + (K - 1) N/2\` samples, including
the filter's ramp-up and ramp-down. Frames do not overlap.`,
  params: PPN_PARAMS,
  ...LINEAR_COMPLEX,
  wholeFrames: true,
  check: checkPpn,
  accepts: ({ size }) => ({ in: { multipleOf: size } }),
  sizes: (params, inputs) => ({ out: samplesOf(params, inputs.in / params.size) }),
  review: (params, { inputs }) => reviewSlots(params, inputs.in.items / params.size),
  create(params, { inputs, outputs, memory }) {
    const shape = { size: params.size, slots: inputs.in.items / params.size, samples: outputs.out.items };
    const { synthesise, analyse } = createPpn(memory, tapsOf(params), shape);
    return {
      work: ({ in: x }, { out: y }) => synthesise(y, x),
      adjoint: ({ out: y }, { in: x }) => analyse(x, y),
    };
  },
});

function slotsIn(params: Ppn & { slots?: number }, samples: number): number {
  return params.slots ?? 1 + Math.floor((samples - samplesOf(params, 1)) / (params.size / 2));
}

export const ppnAnalysis = defineBlock({
  name: "ppn_analysis",
  summary: "Applies the polyphase network (PPN) of an analysis filter bank, as in an FBMC receiver.",
  help: `Every N/2 samples, the burst is windowed by the prototype filter g and folded into a time slot of N items:
\`y[k, (i - ⌊T/2⌋) mod N] += g[i] x[kN/2 + i]\`, for each slot k and each of the T taps of g. This is the adjoint of
\`ppn_synthesis\`. K slots use \`T + (K - 1) N/2\` samples, and any further samples are ignored.`,
  params: {
    ...PPN_PARAMS,
    slots: {
      type: "integer",
      minimum: 1,
      optional: true,
      description: "The number of time slots per frame, K. By default as many as fit.",
    },
  },
  ...LINEAR_COMPLEX,
  wholeFrames: true,
  check: (params) => checkPpn(params),
  accepts: (params) => ({ in: { atLeast: samplesOf(params, params.slots ?? 1) } }),
  sizes: (params, inputs) => ({ out: params.size * slotsIn(params, inputs.in) }),
  review: (params, { inputs }) => [
    ...reviewSlots(params, slotsIn(params, inputs.in.items)),
    ...(params.slots ? reviewTail(inputs.in.items, samplesOf(params, params.slots)) : []),
  ],
  create(params, { inputs, outputs, memory }) {
    const shape = { size: params.size, slots: outputs.out.items / params.size, samples: inputs.in.items };
    const { synthesise, analyse } = createPpn(memory, tapsOf(params), shape);
    return {
      work: ({ in: x }, { out: y }) => analyse(y, x),
      adjoint: ({ out: y }, { in: x }) => synthesise(x, y),
    };
  },
});
