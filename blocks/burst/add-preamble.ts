import { markersOf } from "../../dsp/burst/markers.ts";
import { defineBlock } from "../../runtime/block/define.ts";
import { heldTags } from "./held-tags.ts";
import { checkMarkers, MARKER_PARAMS } from "./params.ts";

export const addPreamble = defineBlock({
  name: "add_preamble",
  summary: "Makes each frame a burst that `preamble_detector` can find.",
  help: `The output is the preamble, the frame, the postamble and \`gap\` zeros. The preamble is \`Σ exp(j2π(kn/length + u))\` over
the whole k with \`|k| < bandwidth·length/2\`, from the lowest up. Each u is the next \`s/(2^31 - 1)\` of
\`s ← 48271·s mod (2^31 - 1)\`, from s = 1. The postamble goes on with the same numbers. Both rise and fall as sin² over
\`length/16\` samples. A tag \`burst\` covers each burst, with its \`index\` from 0.`,
  params: {
    ...MARKER_PARAMS,
    gap: { type: "integer", minimum: 0, maximum: 2 ** 22, default: 0, description: "Zeros after each burst." },
  },
  inputs: { in: "complex" },
  outputs: { out: "complex" },
  wholeFrames: true,
  varying: true,
  framing: "bursts",
  writesTags: () => true,
  rate: (_, input) => input,
  check: checkMarkers,
  sizes: ({ length, gap }, inputs) => ({ out: inputs.in + 2 * length + gap }),
  create(params, { inputs, outputs, stream }) {
    const { length } = params;
    const { preamble, postamble } = markersOf(params);
    const [items, period] = [inputs.in.items, outputs.out.items];
    const tags = heldTags(stream);
    return {
      work({ in: x }, { out: y }) {
        const index = stream.position / items;
        y.set(preamble);
        y.set(x, 2 * length);
        y.set(postamble, 2 * (length + items));
        y.fill(0, 2 * (items + 2 * length));
        stream.tag({ offset: index * period, length: items + 2 * length, key: "burst", value: { index } });
        tags.collect();
        tags.move(stream.position, items, index * period + length);
        stream.give(period);
      },
    };
  },
});
