import { type BlockDefinition, isBlockDefinition, type Registry } from "../../runtime/block/define.ts";
import { isRecord } from "../../runtime/block/json.ts";
import { InputError, messageOf } from "../../runtime/block/problems.ts";
import { addBlocks } from "../../runtime/load/register.ts";
import { BUILT_IN } from "../built-in.ts";
import { displayPath } from "../files/paths.ts";
import { shipped } from "../package-files.ts";
import { loadingCause } from "./causes.ts";
import { flawOf } from "./flaws.ts";
import { guarded, isInPlugin } from "./guard.ts";
import { importUserModule } from "./import.ts";
import { guardExit, unlessStalled } from "./process.ts";
import RESERVED from "./reserved-names.json" with { type: "json" };
import { resolvePlugin } from "./resolve.ts";

/** The same block exported by two plugins is not a name clash. */
const known = new WeakMap<BlockDefinition, BlockDefinition>();

/** The list holds the names of the first release and never grows, so no later block can break a plugin. */
export function givesWay(name: string): boolean {
  return !RESERVED.includes(name);
}

/** The file of a plugin that a command line names. */
export function pluginFile(plugin: string): string {
  try {
    return resolvePlugin(plugin, process.cwd());
  } catch (error) {
    throw new InputError(`cannot load the plugin ${plugin}: ${messageOf(error)}`);
  }
}

/** Every block that the module exports. Throws an error whose message is the cause. */
export async function loadPlugin(file: string): Promise<BlockDefinition[]> {
  guardExit(isInPlugin);
  const exported = await unlessStalled(importUserModule(file)).catch((error: unknown) => {
    throw new Error(loadingCause(error), { cause: error });
  });
  // CommonJS exports arrive as the default one.
  const main = exported.default;
  const values = [...Object.values(exported), ...(isRecord(main) || Array.isArray(main) ? Object.values(main) : [])];
  const blocks = [...new Set(values.filter(isBlockDefinition))];
  if (blocks.length === 0) throw new Error("it exports no block; export what defineBlock returns");
  return blocks.map((block, i) => {
    if (blocks.findIndex(({ name }) => name === block.name) < i)
      throw new Error(`two of its blocks are called "${block.name}"`);
    const flaw = known.has(block) ? undefined : flawOf(block);
    if (flaw) throw new Error(`block "${block.name}": ${flaw}`);
    const made = known.get(block) ?? guarded(block, file);
    known.set(block, made);
    return made;
  });
}

/** The built-in blocks and those of these plugin files. */
export async function registryWith(files: readonly string[]): Promise<Registry> {
  const registry = new Map(BUILT_IN);
  for (const file of files) {
    try {
      addBlocks(registry, await loadPlugin(file), { shipped, givesWay });
    } catch (error) {
      throw new InputError(`cannot load the plugin ${displayPath(file)}: ${messageOf(error)}`);
    }
  }
  return registry;
}
