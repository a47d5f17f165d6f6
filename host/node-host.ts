import { accessSync, constants, statSync } from "node:fs";
import { dirname, resolve, sep } from "node:path";
import type { Host } from "../runtime/load/host.ts";
import { causeOf, displayPath } from "./files/paths.ts";
import { decodeText, readAtMost } from "./files/text.ts";
import { readCsv } from "./formats/csv/parse.ts";
import { SHIPPED, shipped } from "./package-files.ts";
import { givesWay, loadPlugin } from "./plugin/registry.ts";
import { resolvePlugin } from "./plugin/resolve.ts";

function folderOf(file?: string): string {
  return file === undefined || file.startsWith(SHIPPED + sep) ? process.cwd() : dirname(file);
}

export const nodeHost: Host = {
  resolve: (path, file) => resolve(folderOf(file), path),
  display: displayPath,
  unreadable(file) {
    try {
      accessSync(file, constants.R_OK);
      return statSync(file).isDirectory() ? "it is a folder" : undefined;
    } catch (error) {
      return causeOf(error);
    }
  },
  readText(file, mostBytes = Infinity) {
    try {
      return decodeText(readAtMost(file, mostBytes));
    } catch (error) {
      throw new Error(causeOf(error));
    }
  },
  parseCsv: readCsv,
  shipped,
  resolvePlugin: (plugin, file) => resolvePlugin(plugin, folderOf(file)),
  loadPlugin,
  givesWay,
};
