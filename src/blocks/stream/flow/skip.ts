import { defineBlock } from "../../../runtime/block/define.ts";
import { passStretch } from "./stretch.ts";

export const skip = defineBlock({
  name: "skip",
  summary: "Drops the first items of a stream.",
  help: "`y[n] = x[n + items]`. The tags of the dropped items are dropped with them.",
  params: { items: { type: "integer", minimum: 0, description: "The items to drop." } },
  inputs: { in: "any" },
  outputs: { out: "any" },
  varying: true,
  excerpt: true,
  create: ({ items }, context) => ({ work: ({ in: x }, { out: y }) => passStretch(context, x, y, items, Infinity) }),
});
