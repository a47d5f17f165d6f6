// Runs the bundles in dist/ from V8's code caches, which spares parsing and compiling them at each start.
// The build makes this module CommonJS.
import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";

/** How one bundle requires another. */
export const BUNDLE_PREFIX = "bundle:";

const loaded = new Map<string, { exports: unknown; saveCache(): void }>();

export function loadBundle(name: string): unknown {
  const known = loaded.get(name);
  if (known) return known.exports;
  const filename = join(__dirname, "bundles", `${name}.js`);
  const cacheFile = join(__dirname, "bundles", `${name}.cache`);
  const source = readFileSync(filename, "utf8");
  // Of the source, V8 compares only the length. Its first line holds its digest.
  const label = Buffer.from(`${process.version} ${process.platform} ${process.arch} ${source.split("\n", 1)}\n`);
  const script = new Script(source, { filename, cachedData: readCache(cacheFile, label) });
  const bundle = {
    exports: {},
    saveCache() {
      const temporary = `${cacheFile}.${process.pid}`;
      writeFileSync(temporary, Buffer.concat([label, script.createCachedData()]));
      renameSync(temporary, cacheFile);
    },
  };
  loaded.set(name, bundle);
  script.runInThisContext()(bundle, bundle.exports, requireAny, filename);
  return bundle.exports;
}

/** For the build: saves all the code that this process has compiled so far. */
export function saveCaches(): void {
  for (const bundle of loaded.values()) bundle.saveCache();
}

function requireAny(id: string): unknown {
  return id.startsWith(BUNDLE_PREFIX) ? loadBundle(id.slice(BUNDLE_PREFIX.length)) : require(id);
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
