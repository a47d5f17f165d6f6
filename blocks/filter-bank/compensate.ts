import { compensation } from "../../dsp/waveform/compensation.ts";
import { indices, select } from "../../dsp/waveform/gathers.ts";
import { defineBlock } from "../../runtime/block/define.ts";
import { lengthOf } from "../../runtime/block/ports.ts";
import { checkPositions, dataPositions, POSITION_PARAMS } from "../framing/positions.ts";
import { reviewProbes } from "../measure/system/probe.ts";
import { LINEAR_COMPLEX } from "../transform/row-block.ts";

export const compensate = defineBlock({
  name: "compensate",
  summary: "Scales each data position so that the stages after it, or before it, give it unit gain.",
  help:
    "`y[i] = b[i] x[i]`. With `to`, A is the stages that follow and `b = 1/sqrt(diag(A^H A))`. With `from`, A is the " +
    "stages before and `b = 1/sqrt(diag(A A^H))`. b is found once, before the run, by probing those stages, so they " +
    "must not change from frame to frame. It is 0 outside `positions`, and where the stages let nothing through. " +
    "One row's b serves all, unless the gains differ among a frame's first and last 16 rows.",
  params: {
    ...POSITION_PARAMS,
    to: { type: "string", optional: true, description: "In a transmitter: the last of the stages that follow." },
    from: { type: "string", optional: true, description: "In a receiver: the first of the stages before." },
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
