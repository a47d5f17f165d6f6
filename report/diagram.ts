import type { Graph } from "../runtime/block/graph.ts";
import { layOut } from "./graph/layout.ts";
import { type ViewOptions, viewOf } from "./graph/view.ts";
import { svgFile } from "./text/drawing.ts";

/** The graph as a standalone SVG file. Rejects with a RangeError if `group` names no subgraph. */
export async function drawGraph(graph: Graph, options: ViewOptions = {}): Promise<string> {
  return svgFile(await layOut(viewOf(graph, options)), options.group ?? "Flowgraph");
}

/** Loads what a report of this graph will need. During a run the other workers go on meanwhile; after it they would wait. */
export async function warmUpReport(graph: Graph): Promise<void> {
  // Whatever fails here will fail again when the report is made, and is told then.
  await Promise.allSettled([layOut(viewOf(graph, {})), import("./plot/draw.ts")]);
}
