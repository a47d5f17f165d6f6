import { lstatSync, readFileSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { BUILT_IN } from "../../host/built-in.ts";
import { writeAtomically } from "../../host/files/atomic.ts";
import { PACKAGE_ROOT, shipped } from "../../host/package-files.ts";
import { InputError } from "../../runtime/block/problems.ts";
import { print } from "../terminal.ts";

const SCHEMA = join(PACKAGE_ROOT, "schemas", "flowgraph.schema.json");

/** By kind: the name that its templates use, and their endings. */
const KINDS = {
  flowgraph: { sample: "my_link", endings: [".yaml"] },
  plugin: { sample: "my_block", endings: [".ts", ".test.ts", ".yaml"] },
};

export function create(kind: keyof typeof KINDS, given: string = KINDS[kind].sample): void {
  const { sample, endings } = KINDS[kind];
  const stem = given.replace(/\.(ya?ml|ts)$/, "");
  const name = basename(stem);
  if (/(^|[\\/])\.*$/.test(stem))
    throw new InputError(`"${given}" does not end in a name`, `try ${join(stem, sample)}`);
  if (kind === "plugin") checkBlockName(name);
  const filled = (ending: string) =>
    readFileSync(join(PACKAGE_ROOT, "cli/templates", sample + ending), "utf8")
      .replaceAll(sample, () => name)
      .replace("../../schemas/flowgraph.schema.json", () => schemaFrom(dirname(stem)));
  const files = new Map(endings.map((ending) => [stem + ending, filled(ending)]));
  const taken = [...files.keys()].filter(isTaken);
  if (taken.length > 0)
    throw new InputError(`nothing was written, since it would replace ${taken.join(", ")}`, "choose another name");
  writeAtomically(files);
  const tests = kind === "plugin" ? [`  chirpflow test ${quoted(`${stem}.test.ts`)}`] : [];
  print(`Wrote ${[...files.keys()].join(", ")}. Try:`, ...tests, `  chirpflow run ${quoted(`${stem}.yaml`)}`);
}

function checkBlockName(name: string): void {
  if (!/^[A-Za-z_]\w*$/.test(name))
    throw new InputError(
      `a block's name has only letters, digits and underscores, and no digit first, unlike "${name}"`,
      `try ${name.replace(/\W/g, "_").replace(/^(?=\d)/, "my_")}`,
    );
  if (BUILT_IN.has(name) || shipped().has(name))
    throw new InputError(`chirpflow has a block or a flowgraph called "${name}"`, `try my_${name}`);
}

function isTaken(path: string): boolean {
  try {
    return Boolean(lstatSync(path));
  } catch {
    return false;
  }
}

/** Relative where chirpflow lies within the project, so that the file works in every checkout of it. */
function schemaFrom(folder: string): string {
  const near = relative(folder, SCHEMA);
  const isNear = !isAbsolute(near) && /^(\.\.[\\/])*(node_modules|schemas)[\\/]/.test(near);
  return isNear ? near.replaceAll(sep, "/") : pathToFileURL(SCHEMA).href;
}

function quoted(path: string): string {
  return /^[\w./-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;
}
