// A run's side of --watch: it tells the watcher which files it reads, and ends when the watcher lets go of it.
import { statSync } from "node:fs";
import { resolve } from "node:path";
import { userFiles } from "../../host/plugin/import.ts";
import { isPluginPath } from "../../host/plugin/resolve.ts";
import type { Host } from "../../runtime/load/host.ts";

export const WATCHED = "CHIRPFLOW_WATCHED";

/** The watcher's message that stands for Ctrl-C. */
export const INTERRUPT = "interrupt";

export interface Reading {
  file: string;
  state: string;
}

export function isWatched(): boolean {
  return process.env[WATCHED] !== undefined && process.send !== undefined;
}

/** Differs after any save, also one by rename. A pipe or a folder has no state. */
export function stateOf(file: string): string {
  try {
    const stats = statSync(file);
    return stats.isFile() ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.mode}` : "";
  } catch {
    return "";
  }
}

export function watchedHost(host: Host): Host {
  if (!isWatched()) return host;
  const told = new Set<string>();
  const tell = (file: string) => {
    if (!told.has(file)) process.send?.({ file, state: stateOf(file) } satisfies Reading, () => {});
    told.add(file);
  };
  return {
    ...host,
    // Loading asks this of every flowgraph and input before it is read, and of no output.
    unreadable(file) {
      tell(file);
      return host.unreadable(file);
    },
    willRead: tell,
    readText(file, ...rest) {
      tell(file);
      return host.readText(file, ...rest);
    },
    resolvePlugin(plugin, file) {
      if (isPluginPath(plugin)) tell(host.resolve(plugin, file));
      return host.resolvePlugin(plugin, file);
    },
    loadPlugin(file) {
      tell(resolve(file));
      return host.loadPlugin(file).finally(() => userFiles().forEach(tell));
    },
  };
}

/** Aborts when the watcher has no more use for this run's results. `interrupt` is called if it wants those so far. */
export function supersession(interrupt: () => void): AbortSignal {
  const controller = new AbortController();
  if (!isWatched()) return controller.signal;
  if (!process.connected) process.exit();
  process.once("disconnect", () => controller.abort());
  process.on("message", (message) => message === INTERRUPT && interrupt());
  process.channel?.unref();
  return controller.signal;
}
