import type { Json } from "../block/json.ts";
import { type Flowgraph, isSubgraph } from "./flowgraph/document.ts";
import type { Host } from "./host.ts";
import { newLibrary, openFile } from "./library.ts";
import { jsonOf } from "./yaml/node.ts";

/** A shipped flowgraph that can be used as a block. */
export interface SubgraphSummary {
  name: string;
  title?: string;
  description?: string;
  inputs: string[];
  outputs: string[];
  /** The defaults as written; null where there is none. */
  variables: Record<string, Json>;
}

export function describeSubgraphs(host: Host): SubgraphSummary[] {
  const library = newLibrary(host, new Map());
  return [...library.shipped.keys()].sort().flatMap((name) => {
    // A file's problems are reported when it is used.
    const document = openFile(library, library.shipped.get(name) ?? name, [], () => {});
    if (!document || "runs" in document || !isSubgraph(document)) return [];
    return summaryOf(name, document);
  });
}

export function summaryOf(name: string, document: Flowgraph): SubgraphSummary {
  return {
    name,
    title: document.title?.text.trim(),
    description: document.description?.text.trim(),
    inputs: [...document.inputs.keys()],
    outputs: [...document.outputs.keys()],
    variables: Object.fromEntries([...document.variables].map(([each, { node }]) => [each, jsonOf(node)])),
  };
}
