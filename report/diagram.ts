import type { Graph } from "../runtime/block/graph.ts";
import { layOut } from "./graph/layout.ts";
import { type ViewOptions, viewOf } from "./graph/view.ts";
import { svgFile } from "./text/drawing.ts";

/** The graph as a standalone SVG file. Rejects with a RangeError if `group` names no subgraph. */
export async function drawGraph(graph: Graph, options: ViewOptions = {}): Promise<string> {
  return svgFile(await layOut(viewOf(graph, options)), options.group ?? "Flowgraph");
}
