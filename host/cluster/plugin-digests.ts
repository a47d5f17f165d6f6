import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import { loadPlugin } from "../plugin/registry.ts";

/** By block type: a digest of its plugin's file. A worker with a stale copy would give other numbers without a word. */
export async function pluginDigests(files: readonly string[]): Promise<Record<string, string>> {
  const entries: [string, string][] = [];
  for (const file of files) {
    const digest = createHash("sha256")
      .update(await readFile(file))
      .digest("hex");
    for (const { name } of await loadPlugin(file)) entries.push([name, digest]);
  }
  return Object.fromEntries(entries);
}
