// Runs the bundle in dist/ from V8's code cache, which spares parsing and compiling it at each start.
import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { Script } from "node:vm";
import { importModule } from "./import-module.ts";

/** How the bundle asks for import-module.ts. */
export const IMPORTER = "chirpflow:import-module";

let loaded: { entries: Record<string, () => unknown>; saveCache(): void } | undefined;

/** The exports of one entry point. All of them share one copy of each module, which runs when it is first needed. */
export function loadEntry(name: string): unknown {
  loaded ??= loadBundle();
  return loaded.entries[name]();
}

/** For the build: saves all the code that this process has compiled so far. */
export function saveCache(): void {
  loaded?.saveCache();
}

function loadBundle() {
  const url = new URL("bundle.js", import.meta.url);
  const [filename, cacheFile] = [url, new URL("bundle.cache", url)].map((each) => fileURLToPath(each));
  const source = readFileSync(filename, "utf8");
  // Of the source, V8 compares only the length. Its first line holds its digest.
  const label = Buffer.from(`${process.version} ${process.platform} ${process.arch} ${source.split("\n", 1)}\n`);
  const script = new Script(source, { filename, cachedData: readCache(cacheFile, label) });
  const [module, require] = [{ exports: {} }, createRequire(url)];
  const requireAny = (id: string) => (id === IMPORTER ? { importModule } : require(id));
  script.runInThisContext()(module, module.exports, requireAny, url.href);
  return {
    entries: module.exports,
    saveCache() {
      const temporary = `${cacheFile}.${process.pid}`;
      writeFileSync(temporary, Buffer.concat([label, script.createCachedData()]));
      renameSync(temporary, cacheFile);
    },
  };
}

/** Without a cache that fits, the bundle is compiled as any script is. */
function readCache(file: string, label: Buffer): Buffer | undefined {
  try {
    const cache = readFileSync(file);
    return label.equals(cache.subarray(0, label.length)) ? cache.subarray(label.length) : undefined;
  } catch {
    return undefined;
  }
}
