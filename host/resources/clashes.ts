// Loading compares paths as they are written. This looks at the files that they lead to.
import { type BigIntStats, fstatSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { InputError } from "../../runtime/block/problems.ts";
import type { Experiment } from "../../runtime/experiment/spec.ts";
import { partialOf, targetOf } from "../files/partial.ts";
import { displayPath } from "../files/paths.ts";
import { STANDARD } from "../formats/kinds.ts";
import { isFifo } from "../formats/reading/inspect.ts";
import { type FileUse, fileUses } from "./declared.ts";

const RESULT_FILES = ["results.json", "results.csv", "report.html"];

function usesOf({ runs, registry }: Experiment): FileUse[] {
  return runs.flatMap(({ points }) => points.flatMap(({ graph }) => fileUses(graph, registry)));
}

function standardIn(uses: FileUse[]): { readers: string[]; writers: string[] } {
  const standard = uses.filter(({ files }) => files[0] === STANDARD);
  const blocks = (writes: boolean) => standard.filter((use) => use.writes === writes).map(({ block }) => block);
  return { readers: blocks(false), writers: blocks(true) };
}

/** The blocks that read standard input, and that write standard output: one entry for each point that they are in. */
export function standardUsers(experiment: Experiment) {
  return standardIn(usesOf(experiment));
}

/** Refuses a run that would write over a file that it reads, or write one twice. Its results go to `folder`. */
export function refuseClashes(experiment: Experiment, folder?: string): void {
  const uses = usesOf(experiment);
  const { readers, writers } = standardIn(uses);
  refuseSharing(readers, "read standard input");
  refuseSharing(writers, "write standard output");
  for (const pipe of [...new Set(uses.map(({ files }) => files[0]))].filter(isFifo)) {
    const blocks = uses.filter(({ files, writes }) => !writes && files[0] === pipe).map(({ block }) => block);
    refuseSharing(blocks, `read the pipe ${displayPath(pipe)}`);
  }
  const claims = new Map<string, { file: string; role: string }>();
  const claim = (file: string, descriptor: number, role: string) => {
    const identity = file === STANDARD ? redirection(descriptor) : identityOf(file);
    const earlier = identity === undefined ? undefined : claims.get(identity);
    if (identity !== undefined && !earlier) claims.set(identity, { file, role });
    return earlier;
  };
  for (const { block, files } of uses.filter(({ writes }) => !writes))
    for (const file of files) claim(file, 0, `block "${block}" reads`);
  for (const file of experiment.sources ?? experiment.plugins) claim(file, 0, "is part of the experiment");

  function write(file: string, writer: string, fix: string): void {
    const earlier = claim(file, 1, `${writer} writes`);
    if (!earlier) return;
    const name = file === STANDARD ? "standard output" : displayPath(file);
    const other = earlier.file === STANDARD ? "a standard stream" : displayPath(earlier.file);
    const alias = other === name ? "" : ` is the same file as ${other}, which`;
    throw new InputError(`${writer} would write over ${name}, which${alias} ${earlier.role}`, fix);
  }
  for (const { block, files } of uses.filter(({ writes }) => writes))
    for (const file of files.flatMap((each) => (each === STANDARD ? [each] : [each, partialOf(each)])))
      write(file, `block "${block}"`, "write to another file");
  if (folder !== undefined)
    for (const name of RESULT_FILES) write(join(folder, name), "the report", "choose another folder for the results");
}

function refuseSharing([first, second]: string[], stream: string): void {
  if (second === undefined) return;
  throw first === second
    ? new InputError(`block "${first}" would ${stream} at several points`, "use a file, or pin the sweep with --set")
    : new InputError(`blocks "${first}" and "${second}" would both ${stream}`, "give one of them a file");
}

const inodeOf = ({ dev, ino }: BigIntStats) => `${dev}:${ino}`;

/** Equal for all paths to one file, whether it exists yet or not. */
function identityOf(path: string): string {
  try {
    return inodeOf(statSync(path, { bigint: true }));
  } catch {
    return canonical(targetOf(path));
  }
}

function canonical(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return dirname(path) === path ? path : join(canonical(dirname(path)), basename(path));
  }
}

/** The file that the shell has put behind a standard stream, if any. */
function redirection(descriptor: number): string | undefined {
  const stats = fstatSync(descriptor, { bigint: true });
  return stats.isFile() ? inodeOf(stats) : undefined;
}
