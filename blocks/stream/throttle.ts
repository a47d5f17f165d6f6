import { defineBlock } from "../../runtime/block/define.ts";
import { widthOf } from "../../runtime/block/ports.ts";

export const throttle = defineBlock({
  name: "throttle",
  summary: "Limits the run to a given sample rate in real time.",
  help: `Items pass through unchanged. After each frame, the run waits until the wall clock catches up, so smaller
frames give a smoother flow.`,
  params: {
    sample_rate: {
      type: "number",
      unit: "Hz",
      exclusiveMinimum: 0,
      optional: true,
      description: "The rate in items/s. By default the input's sample rate.",
    },
  },
  inputs: { in: "any" },
  outputs: { out: "any" },
  live: () => true,
  rate: ({ sample_rate }, input) => input ?? sample_rate,
  review: ({ sample_rate }, { inputs }) => [
    !(sample_rate ?? inputs.in.rate) && { message: "the input has no sample rate", fix: "set sample_rate" },
  ],
  create({ sample_rate }, { inputs, stream }) {
    const perMillisecond = (sample_rate ?? inputs.in.rate ?? 0) / 1000;
    let began: number | undefined;
    return {
      work({ in: x }, { out: y }) {
        began ??= performance.now();
        y.set(x);
        stream.holdUntil(began + (stream.position + x.length / widthOf(inputs.in.type)) / perMillisecond);
      },
    };
  },
});
