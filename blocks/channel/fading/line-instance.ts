import type { DelayLine } from "../../../dsp/channel/delay-line.ts";

type In = { readonly in: Float32Array };
type Out = { readonly out: Float32Array };

/** A delay line as a linear block's `work` and `adjoint`. */
export function instanceOf(line: Pick<DelayLine, "forward" | "adjoint">) {
  return {
    work: ({ in: x }: In, { out: y }: Out) => line.forward(x, y),
    adjoint: ({ out: y }: Out, { in: x }: In) => line.adjoint(y, x),
  };
}
