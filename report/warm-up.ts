import type { Graph } from "../runtime/block/graph.ts";
import { layOut } from "./graph/layout.ts";
import { viewOf } from "./graph/view.ts";

/** Loads what a report of this graph will need. During a run the other workers go on meanwhile; after it they would wait. */
export async function warmUpReport(graph: Graph): Promise<void> {
  // Whatever fails here will fail again when the report is made, and is told then.
  await Promise.allSettled([layOut(viewOf(graph, {})), import("./plot/draw.ts")]);
}
