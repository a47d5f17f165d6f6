import { droppedCaptures } from "../../../runtime/block/captures.ts";
import { defineBlock } from "../../../runtime/block/define.ts";
import { widthOf } from "../../../runtime/block/ports.ts";
import { passStretch } from "./stretch.ts";

export const skip = defineBlock({
  name: "skip",
  summary: "Drops the first items of a stream.",
  help: `\`y[n] = x[n + items]\`. The tags of the dropped items are dropped with them, but for the SigMF capture that still holds:
it moves to the first item that is left, with that item's index and time.`,
  params: { items: { type: "integer", minimum: 0, description: "The items to drop." } },
  inputs: { in: "any" },
  outputs: { out: "any" },
  varying: true,
  excerpt: true,
  create({ items }, context) {
    const { inputs, stream } = context;
    const captures = droppedCaptures(inputs.in.rate);
    return {
      work({ in: x }, { out: y }) {
        if (stream.position <= items) {
          for (const tag of stream.tags()) if (tag.offset <= items) captures.note(tag);
          const passing = stream.position + x.length / widthOf(inputs.in.type) > items;
          if (passing) for (const tag of captures.resumed(items, 0)) stream.tag(tag);
        }
        passStretch(context, x, y, items, Infinity);
      },
    };
  },
});
