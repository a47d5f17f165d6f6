import { existsSync, readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

function rootAbove(folder: string): string {
  const found = existsSync(join(folder, "package.json")) || dirname(folder) === folder;
  return found ? folder : rootAbove(dirname(folder));
}

/** This module is at one depth in the sources and at another in the build. */
export const PACKAGE_ROOT = rootAbove(dirname(fileURLToPath(import.meta.url)));

export const SHIPPED = join(PACKAGE_ROOT, "flowgraphs");
let files: Map<string, string> | undefined;

export function shipped(): ReadonlyMap<string, string> {
  files ??= new Map(
    readdirSync(SHIPPED, { recursive: true, encoding: "utf8" })
      .filter((path) => path.endsWith(".yaml"))
      .sort()
      .map((path) => [basename(path, ".yaml"), join(SHIPPED, path)]),
  );
  return files;
}
