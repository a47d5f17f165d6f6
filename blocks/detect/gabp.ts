import { beliefPropagation } from "../../dsp/detect/belief-propagation.ts";
import { defineBlock, type Findings, type SystemShape } from "../../runtime/block/define.ts";
import { order } from "../mapping/qam-map.ts";
import { FROM } from "./detector.ts";
import {
  CONVENTIONS,
  DAMPING,
  MAX_ITERATIONS,
  MESSAGE_PASSING,
  messagePassingDetector,
  reviewSymbols,
} from "./message-passing.ts";

/** An entry can take 42 bytes. */
const MOST_ENTRIES = 10_000_000;

function needsRoom({ input, output }: SystemShape): Findings {
  return [
    input.items * output.items > MOST_ENTRIES && {
      message: `gabp forms the system's matrix, and ${output.items} samples by ${input.items} symbols is more than ${MOST_ENTRIES} entries`,
      fix: "use a shorter frame, or ep, which needs no matrix",
      param: "from",
    },
  ];
}

export const gabp = defineBlock({
  name: "gabp",
  summary: "Detects a whole frame's QAM symbols by Gaussian belief propagation.",
  help: `Every pair of a sample and a symbol has its own message, and all are renewed at once. A sample cancels the other
symbols' means and counts their variances as noise; a symbol answers with its mean and variance given the other samples.
The method takes the samples' interference to be independent. In fading it is not, so at high SNR \`variance\` is too low
and some errors remain, which \`ep\` avoids.

The matrix is formed in every frame, by one pass through A for each symbol (two for OQAM and other systems that are not
linear over the complex numbers). Negligible entries are dropped, and a round's time goes with the number kept.
Samples times symbols can be at most 10 million.

${CONVENTIONS}`,
  params: {
    from: FROM,
    order,
    damping: { ...DAMPING, default: 0.5 },
    max_iterations: MAX_ITERATIONS,
  },
  ...MESSAGE_PASSING,
  review: (params, around) => [...reviewSymbols(params, around), ...(around.system ? needsRoom(around.system) : [])],
  create: (params, context) =>
    messagePassingDetector(params, context, (axes) =>
      beliefPropagation(context.memory, axes, params.damping, params.order > 2),
    ),
});
