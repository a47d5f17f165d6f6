import { stagger, unstagger } from "../../dsp/waveform/oqam.ts";
import { defineBlock } from "../../runtime/block/define.ts";
import { LINEAR_COMPLEX, ROW_SIZE } from "../transform/row-block.ts";

export const oqamStagger = defineBlock({
  name: "oqam_stagger",
  summary:
    "Applies OQAM staggering: each row of QAM symbols becomes two time slots, the real parts and then the imaginary parts.",
  help: `Row m gives the half-symbol slots k = 2m and 2m + 1: \`y[2m, l] = j^(l+k) Re x[m, l]\` and
\`y[2m+1, l] = j^(l+k) Im x[m, l]\`, where l is the subcarrier. k restarts from 0 in every frame. The block is linear
over the real numbers only.`,
  params: {
    size: { ...ROW_SIZE, description: "The number of subcarriers, which is the length of a row and of a slot." },
  },
  ...LINEAR_COMPLEX,
  accepts: ({ size }) => ({ in: { multipleOf: size } }),
  sizes: (_, inputs) => ({ out: 2 * inputs.in }),
  create: ({ size }) => ({
    work: ({ in: x }, { out: y }) => stagger(y, x, size),
    adjoint: ({ out: y }, { in: x }) => unstagger(x, y, size),
  }),
});

export const oqamUnstagger = defineBlock({
  name: "oqam_unstagger",
  summary: "Undoes OQAM staggering: each pair of time slots becomes one row of QAM symbols.",
  help: `\`y[m, l] = a[2m, l] + j a[2m+1, l]\`, where \`a[k, l] = Re(j^-(l+k) x[k, l])\` for slot k and subcarrier l.
Taking the real part removes the filter bank's intrinsic interference. This is the adjoint of \`oqam_stagger\` under
the real inner product.`,
  params: {
    size: { ...ROW_SIZE, description: "The number of subcarriers, which is the length of a row and of a slot." },
  },
  ...LINEAR_COMPLEX,
  accepts: ({ size }) => ({ in: { multipleOf: 2 * size } }),
  sizes: (_, inputs) => ({ out: inputs.in / 2 }),
  create: ({ size }) => ({
    work: ({ in: x }, { out: y }) => unstagger(y, x, size),
    adjoint: ({ out: y }, { in: x }) => stagger(x, y, size),
  }),
});
