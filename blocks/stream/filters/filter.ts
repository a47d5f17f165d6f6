import { createFilter, type Filter, type FilterSpec } from "../../../dsp/filter/polyphase.ts";
import { widen } from "../../../dsp/parts.ts";
import type { BlockContext } from "../../../runtime/block/instance.ts";
import { widthOf } from "../../../runtime/block/ports.ts";

/** A filter between a block's ports. It widens a real input if the output is complex. */
export function filterFor(
  { memory, inputs, outputs }: BlockContext<{ in: "any" }, { out: "any" }>,
  spec: Pick<FilterSpec, "taps" | "up" | "down" | "advance">,
): Filter {
  const width = widthOf(outputs.out.type);
  const filter = createFilter(memory, { ...spec, width, mostIn: inputs.in.items, mostOut: outputs.out.items });
  if (inputs.in.type === outputs.out.type) return filter;
  const wide = memory.floats(2 * inputs.in.items);
  return {
    ...filter,
    push(x) {
      widen(wide, x);
      filter.push(x.length === inputs.in.items ? wide : wide.subarray(0, 2 * x.length));
    },
  };
}
