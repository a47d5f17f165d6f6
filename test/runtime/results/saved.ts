import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { resultsJson } from "../../../host/results/output-folder.ts";
import { scratch } from "../../support/graph.ts";

/** As release 0.1.0 wrote it. Every later release must open it, so it is never regenerated. */
export const VERSION_1 = fileURLToPath(new URL("version-1.json", import.meta.url));

/** The fixture's results, after `edit` has changed them. */
export function fixture(edit = (_results) => {}) {
  const results = JSON.parse(readFileSync(VERSION_1, "utf8"));
  edit(results);
  return results;
}

/** Writes results, or any text or bytes, as the folder's results.json, and gives the folder. */
export function save(content, folder = scratch()) {
  mkdirSync(folder, { recursive: true });
  const raw = typeof content === "string" || content instanceof Uint8Array;
  writeFileSync(join(folder, "results.json"), raw ? content : [...resultsJson(content)].join(""));
  return folder;
}
