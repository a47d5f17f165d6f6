import type { Registry } from "../../runtime/block/define.ts";
import type { Graph } from "../../runtime/block/graph.ts";
import { definitionOf, inputShapes } from "../../runtime/schedule/create.ts";
import { filesWritten, type SinkSettings } from "../blocks/file-sink.ts";
import { fileSink, fileSource } from "../blocks/index.ts";
import { filesRead } from "../formats/open.ts";

/** The files behind one path that a block was given: a SigMF recording has two. An output's samples are in the first. */
export interface FileUse {
  block: string;
  writes: boolean;
  files: string[];
}

export function fileUses(graph: Graph, registry: Registry): FileUse[] {
  return graph.blocks.flatMap((block): FileUse[] => {
    const { name, params } = block;
    const definition = definitionOf(registry, block);
    const settings = params as unknown as SinkSettings;
    if (definition === fileSource) return [{ block: name, writes: false, files: filesRead(settings) }];
    if (definition === fileSink)
      return [{ block: name, writes: true, files: filesWritten(settings, inputShapes(graph, block).in.type) }];
    return Object.entries(definition.params).flatMap(([param, { format }]) => {
      const value = params[param];
      return format && typeof value === "string"
        ? [{ block: name, writes: format === "output-path", files: [value] }]
        : [];
    });
  });
}
