import { expectationPropagation } from "../../dsp/detect/expectation-propagation.ts";
import { defineBlock } from "../../runtime/block/define.ts";
import { order } from "../mapping/qam-map.ts";
import { FROM, TOLERANCE } from "./detector.ts";
import {
  CONVENTIONS,
  DAMPING,
  MAX_ITERATIONS,
  MESSAGE_PASSING,
  messagePassingDetector,
  reviewSymbols,
} from "./message-passing.ts";

export const ep = defineBlock({
  name: "ep",
  summary: "Detects a whole frame's QAM symbols by expectation propagation, with no matrix.",
  help: `Each round finds the LMMSE estimate under a Gaussian prior for each axis of each symbol, by conjugate gradients,
and then fits those priors to the constellation. The means are solved for. The cavity variances, which would need a
matrix inverse, are approximated from random probes of A: each symbol is taken to keep the same share of its
matched-filter SNR. That is exact where \`A^H A\` is diagonal.

${CONVENTIONS}`,
  params: {
    from: FROM,
    order,
    damping: { ...DAMPING, default: 0.7 },
    max_iterations: MAX_ITERATIONS,
    keep_best: {
      type: "boolean",
      default: true,
      formerDefault: false,
      description: "A frame whose rounds diverge gives the round that explains the samples best, and not the last.",
    },
    tolerance: {
      ...TOLERANCE,
      formerDefault: 0.01,
      description:
        "`auto` ends a round's solve once its error is far below the detector's own. A number is the residual, beside the noise, at which to end it.",
    },
  },
  ...MESSAGE_PASSING,
  review: reviewSymbols,
  create: (params, context) =>
    messagePassingDetector(params, context, (axes) =>
      expectationPropagation(context.memory, axes, params, context.random),
    ),
});
