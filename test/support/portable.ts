// The entry of a bundle for the browser: all that it takes to go from YAML text to a report.
import { lastValueFrom } from "rxjs";
import { PORTABLE } from "../../blocks/index.ts";
import { renderReport } from "../../report/index.ts";
import { loadExperiment } from "../../runtime/experiment/prepare.ts";
import { runExperiment } from "../../runtime/experiment/run-experiment.ts";
import type { Host } from "../../runtime/load/host.ts";

/** `files` is name → YAML. Each can be used as a shipped flowgraph is. */
export async function runFiles(files: Record<string, string>, name: string) {
  const noPlugins = () => {
    throw new Error("there are no plugins here");
  };
  const host: Host = {
    resolve: (path) => path,
    display: (file) => file,
    unreadable: (file) => (file in files ? undefined : "there is no such file"),
    readText: (file) => files[file],
    shipped: () => new Map(Object.keys(files).map((file) => [file.replace(/\.yaml$/, ""), file])),
    resolvePlugin: noPlugins,
    loadPlugin: noPlugins,
  };
  const blocks = Object.values(PORTABLE).flatMap((family) => Object.values(family));
  const registry = new Map(blocks.map((block) => [block.name, block]));
  const { results } = await lastValueFrom(runExperiment(await loadExperiment(name, { host, registry })));
  return { results, report: Object.fromEntries(await renderReport(results)) };
}
