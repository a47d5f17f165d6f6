import { defineBlock } from "../../../runtime/block/define.ts";
import { widthOf } from "../../../runtime/block/ports.ts";
import { filterFor } from "./filter.ts";
import { checkTaps, hasComplexTaps, reviewTaps, TAPS, tapsOf } from "./taps.ts";

export const fir = defineBlock({
  name: "fir",
  summary: "Applies an FIR filter, with given taps or a low-pass or root-raised-cosine (RRC) design.",
  help: `\`y[n] = Σ h[k] x[n - k]\`, with zero initial state. There is one output sample per input sample, and tags
keep their offsets. Designed filters have an odd number of symmetric taps (linear phase), and a group delay of (taps -
1)/2 samples. \`low_pass\` is a Kaiser-windowed sinc with DC gain \`Σ h = gain\`. \`root_raised_cosine\` has energy
\`Σ h² = gain²\`, so at the default gain a matched pair has a peak of 1.`,
  params: {
    ...TAPS,
    tail: {
      type: "boolean",
      default: false,
      description: "Flush the filter when the input ends, which outputs taps - 1 more samples.",
    },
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
