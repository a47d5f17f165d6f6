import { defineBlock } from "../../runtime/block/define.ts";
import { DETECTOR, ESTIMATE, FROM } from "./detector.ts";

export const matchedFilter = defineBlock({
  name: "matched_filter",
  summary: "Applies the adjoint of the linear system that leads to it.",
  help: `\`x̂ = A^H y\`, where A is the system that \`from\` names, with this frame's channel and without its noise.
The adjoint is taken under the real inner product, so it is right for OQAM too. The output is not rescaled.

If \`paths\` is connected, those paths take the place of the true channel. What known pilots give is first taken off y.`,
  params: { from: FROM },
  ...DETECTOR,
  inputs: { in: "any", paths: ESTIMATE.paths },
  accepts: () => ({}),
  outputs: { out: "any" },
  linear: true,
  create: (_, { system }) => ({
    work: ({ in: y }, { out: x }) => system.adjoint(y as Float32Array, x as Float32Array),
    adjoint: ({ out: x }, { in: y }) => system.forward(x as Float32Array, y as Float32Array),
  }),
});
