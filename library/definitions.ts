import { BUILT_IN } from "../host/built-in.ts";
import { nodeHost } from "../host/node-host.ts";
import { givesWay } from "../host/plugin/registry.ts";
import { type BlockDefinition, isBlockDefinition } from "../runtime/block/define.ts";
import { isRecord, mapValues } from "../runtime/block/json.ts";
import { putBlock } from "../runtime/load/register.ts";
import { refuse } from "./options.ts";

/** The built-in blocks, and those that a program defines. */
export function codeRegistry(listed: readonly BlockDefinition[] = []) {
  const registry = new Map(BUILT_IN);
  const isTaken = (name: string) => registry.has(name) || nodeHost.shipped().has(name);
  for (const [i, definition] of listed.entries()) {
    const { name } = definition;
    if (registry.get(name) === definition) continue;
    const builtIn = registry.get(name) === BUILT_IN.get(name);
    if (isTaken(name) && !(builtIn && givesWay(name))) {
      const message = `block "${name}" has the name of another block or of a shipped flowgraph`;
      refuse(`options.blocks[${i}]`, message, "give it another name");
    }
    putBlock(registry, definition);
  }
  const names = new Map([...registry].map(([name, definition]) => [definition, name]));

  /** A definition that stands in place of a type's name is never ambiguous, so a name that is taken gets a number. */
  function nameOf(definition: BlockDefinition): string {
    const known = names.get(definition);
    if (known !== undefined) return known;
    let name = definition.name;
    for (let number = 2; isTaken(name); number++) name = `${definition.name}_${number}`;
    registry.set(name, { ...definition, name });
    names.set(definition, name);
    return name;
  }

  function withNames(blocks: unknown): unknown {
    if (!isRecord(blocks)) return blocks;
    return mapValues(blocks, (block, name) => {
      if (isBlockDefinition(block))
        refuse(`graph.blocks.${name}`, `block "${name}" has no type`, `write ${name}: { type: definition }`);
      return isRecord(block) && isBlockDefinition(block.type) ? { ...block, type: nameOf(block.type) } : block;
    });
  }

  return { registry, nameOf, withNames };
}
