import { defineBlock } from "../../runtime/block/define.ts";
import { DETECTOR, ESTIMATE, FROM } from "./detector.ts";

export const matchedFilter = defineBlock({
  name: "matched_filter",
  summary: "Applies the matched filter: the adjoint (Hermitian transpose) of the effective channel.",
  help: `\`x̂ = A^H y\`, where A is the effective channel: the linear system that starts at \`from\`, with this
frame's channel realisation and without noise. The adjoint is taken under the real inner product, so it also holds for
OQAM. The output is not normalised.

By default the filter has perfect CSI. For estimated CSI, connect a channel estimate to \`paths\`. The contribution of
known pilots is subtracted from y first.`,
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
