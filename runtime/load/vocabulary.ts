import type { Registry } from "../block/define.ts";
import { InputError, type Problem } from "../block/problems.ts";
import { isSubgraph } from "./flowgraph/document.ts";
import type { Host } from "./host.ts";
import { findFile, loadPlugins, looksLikePath, newLibrary, openFile } from "./library.ts";
import { displaced } from "./register.ts";
import { describeSubgraphs, type SubgraphSummary, summaryOf } from "./subgraphs.ts";

/** The types that these flowgraphs can use. They are being edited, so they need not be valid, but their plugins must load. */
export async function vocabularyOf(
  sources: readonly string[],
  host: Host,
  known: Registry,
): Promise<{ registry: Registry; subgraphs: SubgraphSummary[] }> {
  const library = newLibrary(host, known);
  const problems: Problem[] = [];
  const subgraphs = new Map(describeSubgraphs(host).map((summary) => [summary.name, summary]));
  const files = new Set(sources.map((source) => findFile(library, source, undefined, [])));
  for (const file of files) {
    const flaws: Problem[] = [];
    const document = openFile(library, file, [], (problem) => flaws.push(problem));
    if (!document) problems.push(...flaws);
    else if ("runs" in document) throw new InputError(`${host.display(file)} is a study`, "name its flowgraphs");
    else {
      await loadPlugins(library, document, (problem) => problems.push(problem));
      for (const { type } of document.blocks.values()) {
        const path = type?.kind === "scalar" ? type.text.trim() : "";
        if (!looksLikePath(path)) continue;
        const inner = host.resolve(path, file);
        const used = host.unreadable(inner) === undefined && openFile(library, inner, [], () => {});
        if (!used || "runs" in used || !isSubgraph(used)) continue;
        files.add(inner);
        if (!subgraphs.has(path)) subgraphs.set(path, summaryOf(path, used));
      }
    }
  }
  if (problems.length > 0) throw new InputError(problems);
  const { registry } = library;
  for (const name of registry.keys()) registry.delete(displaced(name));
  return { registry, subgraphs: [...subgraphs.values()].filter(({ name }) => !registry.has(name)) };
}
