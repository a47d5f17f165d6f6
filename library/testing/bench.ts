// One block with a source on each input and a sink on each output.
import { count } from "../../blocks/basic/params.ts";
import { type BlockDefinition, defineBlock, isBlockDefinition } from "../../runtime/block/define.ts";
import type { ItemType } from "../../runtime/block/graph.ts";
import { type Samples, widthOf } from "../../runtime/block/ports.ts";
import type { Tag } from "../../runtime/block/tags.ts";
import { load } from "../load.ts";
import { describeValue, refuse } from "../options.ts";
import { sampleQueue } from "../samples.ts";
import type { Flowgraph } from "../types.ts";
import type { BlockTest } from "./types.ts";

export const SUBJECT = "tested";

export interface Feed {
  type: ItemType;
  samples: Samples;
  items?: number;
  tags?: readonly Tag[];
}

export function checkDefinition(definition: unknown): void {
  if (!isBlockDefinition(definition))
    refuse("definition", `the block must be what defineBlock gives, not ${describeValue(definition)}`);
}

export async function loadBench(
  definition: BlockDefinition,
  feeds: Record<string, Feed>,
  { params, rate, seed, frames }: Pick<BlockTest, "params" | "rate" | "seed" | "frames">,
) {
  const blocks: Record<string, Flowgraph["blocks"][string]> = { [SUBJECT]: { ...params, type: definition } };
  const connections: string[] = [];
  const taken: Record<string, { parts: Samples[]; tags: Tag[] }> = {};
  for (const [port, feed] of Object.entries(feeds)) {
    blocks[`input_${port}`] = { type: sourceOf(feed, rate), count: feed.items };
    connections.push(`input_${port} -> ${SUBJECT}.${port}`);
  }
  for (const port of Object.keys(definition.outputs)) {
    taken[port] = { parts: [], tags: [] };
    blocks[`output_${port}`] = { type: sinkInto(taken[port]) };
    connections.push(`${SUBJECT}.${port} -> output_${port}`);
  }
  const rename = (path: string) =>
    path
      .replace(`graph.blocks.${SUBJECT}`, "options.params")
      .replace(/^graph\.blocks\.input_(\w+).*/, "options.inputs.$1")
      .replace(/^graph.*/, "options.inputs");
  const loaded = await load({ blocks, connections }, { seed, frames }, rename);
  return { loaded, graph: loaded.experiment.runs[0].points[0].graph, taken };
}

function sourceOf({ type, samples, tags }: Feed, rate?: number) {
  return defineBlock({
    name: "test_input",
    summary: "Gives a test's input.",
    params: { count },
    outputs: { out: type },
    rate: () => rate,
    writesTags: () => tags !== undefined,
    async reader() {
      const queue = sampleQueue(type);
      queue.push(samples);
      const read = async (items: number) => queue.take(items * widthOf(type));
      return { items: samples.length / widthOf(type), tags, read, close: async () => {} };
    },
  });
}

function sinkInto(taken: { parts: Samples[]; tags: Tag[] }) {
  return defineBlock({
    name: "test_output",
    summary: "Keeps a test's output.",
    inputs: { in: "any" },
    readsTags: () => true,
    writer: async () => ({
      async write(samples, tags = []) {
        taken.parts.push(samples);
        for (const tag of tags) taken.tags.push(tag);
      },
      commit: async () => {},
      close: async () => {},
    }),
  });
}
