import { compensation } from "../../dsp/waveform/compensation.ts";
import { indices, select } from "../../dsp/waveform/gathers.ts";
import { defineBlock } from "../../runtime/block/define.ts";
import { lengthOf } from "../../runtime/block/ports.ts";
import { checkPositions, dataPositions, POSITION_PARAMS } from "../framing/place.ts";
import { reviewProbes } from "../measure/system/probe.ts";
import { LINEAR_COMPLEX } from "../transform/row-block.ts";

export const compensate = defineBlock({
  name: "compensate",
  summary: "Scales each data position so that its gain through the following (or preceding) blocks is 1.",
  help: `\`y[i] = b[i] x[i]\`. In a transmitter, give \`to\`: A is the blocks that follow, and
\`b = 1/sqrt(diag(A^H A))\`. In a receiver, give \`from\`: A is the preceding blocks, and \`b = 1/sqrt(diag(A A^H))\`.

b is measured once before the run, so those blocks must not change from frame to frame. It is 0 outside \`positions\`,
and wherever A has zero gain. All rows use the same b, unless the gains differ among the first and last 16 rows of a
frame.`,
  params: {
    ...POSITION_PARAMS,
    to: {
      type: "string",
      optional: true,
      description: "In a transmitter: the last of the following blocks to compensate for.",
    },
    from: {
      type: "string",
      optional: true,
      description: "In a receiver: the first of the preceding blocks to compensate for.",
    },
  },
  ...LINEAR_COMPLEX,
  system: true,
  wholeFrames: true,
  check: (params) => checkPositions(params),
  accepts: ({ size }) => ({ in: { multipleOf: size } }),
  review(params, { inputs }) {
    const items = params.to === undefined ? inputs.in.items : params.size;
    return reviewProbes("size", dataPositions(params).length, items, "use a smaller size, or fewer positions");
  },
  create(params, { system, memory }) {
    system.begin?.(0);
    const input = memory.floats(lengthOf(system.input));
    const output = memory.floats(lengthOf(system.output));
    const probe =
      params.to === undefined
        ? { x: output, y: input, apply: system.adjoint.bind(system) }
        : { x: input, y: output, apply: system.forward.bind(system) };
    const b = compensation(probe, params.size, dataPositions(params));
    const weights = [...b].flatMap((gain) => [gain, 0]);
    return { rows: [select(b.length, indices(0, b.length), weights)] };
  },
});
