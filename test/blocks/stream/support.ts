import { defineBlock } from "../../../runtime/block/define.ts";
import { widthOf } from "../../../runtime/block/ports.ts";
import { arrayBlocks, loadGraph, resultsOf, runGraph } from "../../support/graph.ts";

export function signal(items, type = "complex") {
  const parts = (n) => [Math.cos(0.37 * n * n + 1), Math.sin(0.11 * n * n)].slice(0, type === "complex" ? 2 : 1);
  return Float32Array.from(Array.from({ length: items }, (_, n) => parts(n)).flat());
}

/** Sends x through a chain in frames of `count`. Its last block is a sink if `measured`. */
export async function send(x, chain, { count = 7, type = "complex", measured, connections, more = [] } = {}) {
  const ends = arrayBlocks(x, type);
  const blocks = { x: { type: "array_source", count }, ...chain, ...(!measured && { sink: { type: "array_sink" } }) };
  const experiment = await loadGraph(
    { blocks, ...(connections && { connections }) },
    { blocks: [...ends.blocks, ...more] },
  );
  const { points, warnings } = await resultsOf(experiment);
  const typeOf = (block) =>
    experiment.runs[0].points[0].graph.blocks.find(({ name }) => name === block).outputs.out.type;
  return { y: ends.taken(), results: points[0].results, warnings, typeOf };
}

export async function sourced(source, items, options) {
  const { blocks, taken } = arrayBlocks(new Float32Array());
  const chain = { source, head: { type: "head", items }, sink: { type: "array_sink" } };
  await runGraph({ blocks: chain }, { blocks, ...options });
  return taken();
}

/** Tags every fifth item. */
export const marker = defineBlock({
  name: "marker",
  summary: "Tags.",
  inputs: { in: "any" },
  outputs: { out: "any" },
  writesTags: () => true,
  create: (_, { stream, inputs }) => ({
    work({ in: x }, { out: y }) {
      y.set(x);
      const end = stream.position + x.length / widthOf(inputs.in.type);
      for (let offset = stream.position; offset < end; offset++) {
        if (offset % 5 === 0) stream.tag({ offset, length: 4, key: offset % 2 ? "odd" : "even", value: offset });
      }
    },
  }),
});
