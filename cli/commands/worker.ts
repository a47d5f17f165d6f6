import { availableParallelism } from "node:os";
import { serveCluster } from "../../host/cluster/worker.ts";
import { pluginFile } from "../../host/plugin/registry.ts";
import { printNote } from "../terminal.ts";

interface WorkerFlags {
  queue: string;
  plugin?: string[];
  workers?: number;
}

export async function worker({ queue, plugin = [], workers = availableParallelism() }: WorkerFlags): Promise<void> {
  const stop = new AbortController();
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => stop.abort());
  await serveCluster(queue, {
    threads: workers,
    plugins: plugin.map(pluginFile),
    note: printNote,
    signal: stop.signal,
  });
  printNote("The worker has stopped.");
}
