import { defineBlock } from "../../../runtime/block/define.ts";
import { widthOf } from "../../../runtime/block/ports.ts";
import { filterFor } from "./filter.ts";
import { checkTaps, hasComplexTaps, reviewTaps, TAPS, tapsOf } from "./taps.ts";

export const fir = defineBlock({
  name: "fir",
  summary: "Filters a stream with given taps, or with a low-pass or root-raised-cosine design.",
  help: `\`y[n] = Σ h[k] x[n - k]\`, with zeros before the stream. There is one output for each input, and tags keep their offsets.
A design has an odd number of symmetric taps, and delays the signal by (taps - 1)/2. \`low_pass\` is a sinc under a Kaiser
window with \`Σ h = gain\`. \`root_raised_cosine\` has \`Σ h² = gain²\`, so two in a row have a peak of 1.`,
  params: {
    ...TAPS,
    tail: { type: "boolean", default: false, description: "Whether the last taps - 1 outputs follow the input's end." },
  },
  inputs: { in: "any" },
  outputs: { out: "any" },
  stateful: true,
  drains: ({ tail }) => tail,
  types: (settings) => (hasComplexTaps(settings) ? { out: "complex" } : {}),
  rate: ({ sample_rate }, input) => input ?? sample_rate,
  check: (settings) => checkTaps(settings),
  review: (settings, around) => reviewTaps(settings, around),
  create(settings, context) {
    const { inputs, outputs, stream } = context;
    const taps = tapsOf(settings, inputs.in);
    const filter = filterFor(context, { taps, up: 1, down: 1, advance: 0 });
    return {
      work({ in: x }, { out: y }) {
        filter.push(x as Float32Array);
        filter.pull(y as Float32Array, y.length / widthOf(outputs.out.type));
      },
      drain({ out: y }) {
        if (!settings.tail || stream.position === 0) return;
        for (let left = taps[0].length - 1; left > 0; left -= outputs.out.items) {
          const items = Math.min(left, outputs.out.items);
          filter.pushZeros(items);
          filter.pull(y as Float32Array, items);
          stream.give(items);
        }
      },
    };
  },
});
