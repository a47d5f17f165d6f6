import type { BlockDefinition, Registry } from "../block/define.ts";
import type { Host } from "./host.ts";

/** The type under which shipped flowgraphs go on using a built-in block whose name a plugin has taken. */
export function displaced(name: string): string {
  return `chirpflow:${name}`;
}

/** The block that `type` refers to in `file`. In a shipped file, a built-in name never refers to a plugin's block. */
export function blockNamed(
  { registry, shipped }: { registry: Registry; shipped: ReadonlyMap<string, string> },
  type: string,
  file?: string,
): BlockDefinition | undefined {
  const definition = registry.get(type);
  const isContested = definition && (registry.has(displaced(type)) || shipped.has(type));
  if (!isContested || ![...shipped.values()].some((each) => each === file)) return definition;
  return registry.get(displaced(type));
}

/** Adds a plugin's blocks. Throws an error whose message is the cause. */
export function addBlocks(
  registry: Map<string, BlockDefinition>,
  blocks: readonly BlockDefinition[],
  host: Pick<Host, "shipped" | "givesWay">,
): void {
  for (const definition of blocks) {
    const { name } = definition;
    const present = registry.get(name);
    if (present === definition) continue;
    if (present?.plugin) throw new Error(`its block "${name}" has the name of a block of the plugin ${present.plugin}`);
    if ((present || host.shipped().has(name)) && !host.givesWay?.(name)) {
      throw new Error(
        `its block "${name}" has the name of ${present ? "another block" : "a shipped flowgraph"} in chirpflow`,
      );
    }
    putBlock(registry, definition);
  }
}

/** Registers a block. One that had its name stays, under its `displaced` name. */
export function putBlock(registry: Map<string, BlockDefinition>, definition: BlockDefinition): void {
  const { name } = definition;
  const present = registry.get(name);
  if (present) registry.set(displaced(name), { ...present, name: displaced(name) });
  registry.set(name, definition);
}
