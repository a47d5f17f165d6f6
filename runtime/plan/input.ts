import { defineBlock } from "../block/define.ts";

/** Feeds an input of a subgraph that is checked or drawn by itself. */
export const INPUT = defineBlock({
  name: "input",
  summary: "An open input of a subgraph.",
  params: { count: { type: "integer", minimum: 1, optional: true } },
  outputs: { out: "any" },
  create() {
    throw new Error("a subgraph's input needs a source before it can run");
  },
});
