import { existsSync, readFileSync } from "node:fs";
import { writeAtomically } from "../../host/files/atomic.ts";
import { nodeHost } from "../../host/node-host.ts";
import { pluginFile, registryWith } from "../../host/plugin/registry.ts";
import { InputError } from "../../runtime/block/problems.ts";
import { flowgraphSchema } from "../../runtime/load/schema.ts";
import { vocabularyOf } from "../../runtime/load/vocabulary.ts";
import { print, printNote } from "../terminal.ts";

export async function schema(
  files: string[],
  { plugin = [], out }: { plugin?: string[]; out?: string },
): Promise<void> {
  const { registry, subgraphs } = await vocabularyOf(files, nodeHost, await registryWith(plugin.map(pluginFile)));
  const text = JSON.stringify(flowgraphSchema(registry, subgraphs), null, 2);
  if (out === undefined) return print(text);
  if (existsSync(out) && !isReplaceable(out))
    throw new InputError(`${out} exists and is not a schema that chirpflow wrote`, "choose another file with --out");
  writeAtomically(new Map([[out, `${text}\n`]]));
  printNote(`Wrote ${out}. Start a flowgraph with this line, the path being relative to it:`);
  printNote(`# yaml-language-server: $schema=${out}`);
}

function isReplaceable(file: string): boolean {
  return (
    nodeHost.unreadable(file) === undefined && /^$|"title": "chirpflow flowgraph"/.test(readFileSync(file, "utf8"))
  );
}
