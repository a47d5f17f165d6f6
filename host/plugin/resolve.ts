import { existsSync, readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { isAbsolute, join, resolve } from "node:path";
import { isRecord } from "../../runtime/block/json.ts";

export function isPluginPath(plugin: string): boolean {
  return /^\.\.?[\\/]/.test(plugin) || isAbsolute(plugin) || /\.[cm]?[jt]s$/.test(plugin);
}

/** A path or a package's name, as seen from `folder`. */
export function resolvePlugin(plugin: string, folder: string): string {
  const path = resolve(folder, plugin);
  if (isPluginPath(plugin) && existsSync(path)) {
    if (statSync(path).isDirectory()) throw new Error("it is a folder; name the module in it");
    return path;
  }
  const file = /^\./.test(plugin) || isAbsolute(plugin) ? undefined : packageFile(plugin, folder);
  if (file !== undefined) return file;
  if (isPluginPath(plugin)) throw new Error("there is no such file");
  const near = [".ts", ".js", ".mjs"].find((ending) => existsSync(path + ending));
  throw new Error(`no such package is installed${near ? `; for the file, write ./${plugin}${near}` : ""}`);
}

function packageFile(plugin: string, folder: string): string | undefined {
  const require = createRequire(join(folder, "flowgraph.yaml"));
  const [, name = plugin, subpath = ""] = /^((?:@[^/]+\/)?[^/]+)(.*)$/.exec(plugin) ?? [];
  const root = require.resolve
    .paths(name)
    ?.map((modules) => join(modules, name))
    .find((each) => existsSync(join(each, "package.json")));
  // Node 20 can resolve from another folder only as `require` does, which misses a package that is only for `import`.
  const { exports } = root ? JSON.parse(readFileSync(join(root, "package.json"), "utf8")) : { exports: undefined };
  const target = exported(exports, `.${subpath}`);
  try {
    const file = require.resolve(root && target ? join(root, target) : plugin);
    return isAbsolute(file) ? file : undefined;
  } catch {
    if (root) throw new Error(`the package ${name} is installed, but has no module ${target ?? plugin}`);
    return undefined;
  }
}

/** What an `exports` map gives to `import`. */
function exported(exports: unknown, subpath: string): string | undefined {
  const hasPaths = isRecord(exports) && Object.keys(exports).some((key) => key.startsWith("."));
  const paths: Record<string, unknown> = hasPaths ? exports : { ".": exports };
  if (Object.hasOwn(paths, subpath)) return targetOf(paths[subpath]);
  for (const key of Object.keys(paths).sort((a, b) => b.indexOf("*") - a.indexOf("*") || b.length - a.length)) {
    const [start, end] = key.split("*");
    if (end === undefined || !subpath.startsWith(start) || !subpath.endsWith(end)) continue;
    return targetOf(paths[key])?.replaceAll("*", subpath.slice(start.length, subpath.length - end.length));
  }
  return undefined;
}

function targetOf(entry: unknown): string | undefined {
  if (typeof entry === "string") return entry;
  const conditions = isRecord(entry) ? Object.entries(entry) : [];
  const options = Array.isArray(entry)
    ? entry
    : conditions.flatMap(([condition, value]) => (["node", "import", "default"].includes(condition) ? [value] : []));
  return options.map(targetOf).find((target) => target !== undefined);
}
