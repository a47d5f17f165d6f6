import type { Memory } from "../../dsp/memory.ts";
import { inputItems, outputItems } from "../../dsp/rows/stages.ts";
import type { WorkingInstance } from "../block/instance.ts";
import { type Node, rowsInstance } from "./node.ts";

/** One node, or a chain of row-wise nodes that runs as one program. */
export interface Unit {
  nodes: Node[];
  instance: WorkingInstance;
}

/** Groups nodes, which are in firing order. `feederOf` gives the node that feeds a node and nothing else. */
export function fuse(memory: Memory, nodes: Node[], feederOf: (node: Node) => Node | undefined): Unit[] {
  const chains: Node[][] = [];
  const chainOf = new Map<Node, Node[]>();
  for (const node of nodes) {
    const feeder = node.rows && feederOf(node);
    const joins = feeder?.rows && node.rows && outputItems(feeder.rows) === inputItems(node.rows);
    const chain = (joins && chainOf.get(feeder)) || [];
    if (chain.length === 0) chains.push(chain);
    chain.push(node);
    chainOf.set(node, chain);
  }
  return chains.map((chain) => ({
    nodes: chain,
    instance:
      chain.length === 1
        ? chain[0].instance
        : rowsInstance(
            memory,
            chain.flatMap(({ rows }) => rows ?? []),
          ),
  }));
}
