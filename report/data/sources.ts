import type { Results } from "../../runtime/results/types.ts";

/** One saved result that a report draws on. */
export interface Source
  extends Pick<Results, "title" | "seed" | "package_version" | "node_version" | "complete" | "timing"> {
  label: string;
  runs: string[];
}

/** Several results as one. The top-level seed, version and timing are only the first's: `sources` has them all. */
export interface Overlay extends Results {
  sources: Source[];
}

export function sourcesOf(results: Results | Overlay): Source[] {
  if ("sources" in results) return results.sources;
  const { title, seed, package_version, node_version, complete, timing, runs } = results;
  return [
    { label: title, title, seed, package_version, node_version, complete, timing, runs: runs.map(({ name }) => name) },
  ];
}

export function incompleteNotice(results: Results): string | undefined {
  if (results.complete) return undefined;
  const sources = sourcesOf(results);
  const cut = sources.filter(({ complete }) => !complete).map(({ label }) => label);
  const which = sources.length > 1 ? ` (${cut.join(", ")})` : "";
  return `Incomplete results: the run was interrupted or failed${which}. Only what was measured until then is shown.`;
}
