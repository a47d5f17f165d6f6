import { defineBlock } from "../../../runtime/block/define.ts";
import { passStretch } from "./stretch.ts";

export const head = defineBlock({
  name: "head",
  summary: "Passes the first items of a stream, and then ends it.",
  help: "The run ends once every stream that stems from a `head` or a file has ended, so it needs no `stop`.",
  params: { items: { type: "integer", minimum: 0, description: "The items to pass." } },
  inputs: { in: "any" },
  outputs: { out: "any" },
  varying: true,
  excerpt: true,
  ends: true,
  create: ({ items }, context) => ({
    work({ in: x }, { out: y }) {
      if (passStretch(context, x, y, 0, items) >= items) context.stream.end();
    },
  }),
});
