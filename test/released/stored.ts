import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const HERE = fileURLToPath(new URL(".", import.meta.url));

/** Each folder that `make.ts` has written. */
export const RELEASES = readdirSync(HERE, { withFileTypes: true })
  .filter((entry) => entry.isDirectory() && entry.name !== "user")
  .map(({ name }) => name);

/** Stands in stored JSON for the folder that the release ran in. */
export const FOLDER = "<folder>";

export const readJson = (...path) => JSON.parse(readFileSync(join(...path), "utf8"));

/** Makes a folder that of a user who has the files in `user/`, and the package at `root` installed. */
export function furnish(folder, root) {
  cpSync(join(HERE, "user"), folder, { recursive: true });
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(root, join(folder, "node_modules/chirpflow"), "junction");
}

/** Copies a tree, and replaces a text in its JSON files. */
export function copyReplacing(from, to, text, replacement) {
  cpSync(from, to, { recursive: true });
  for (const name of readdirSync(from, { recursive: true }).filter((each) => each.endsWith(".json"))) {
    writeFileSync(join(to, name), readFileSync(join(to, name), "utf8").replaceAll(text, replacement));
  }
}
