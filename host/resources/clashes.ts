// Loading compares paths as they are written. This looks at the files that they lead to.
import { type BigIntStats, fstatSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { InputError } from "../../runtime/block/problems.ts";
import { STANDARD, type Use } from "../../runtime/block/resources.ts";
import type { Experiment } from "../../runtime/load/spec.ts";
import { targetOf } from "../files/partial.ts";
import { displayPath, isFifo } from "../files/paths.ts";
import { type BlockUse, usesByPoint } from "./declared.ts";

const RESULT_FILES = ["results.json", "results.csv", "report.html"];

const doing = (uses: BlockUse[], access: Use["access"], target: string) =>
  uses.filter((use) => use.access === access && use.target === target).map(({ block }) => block);

/** The blocks that read standard input, and that write standard output: one entry for each point that they are in. */
export function standardUsers(uses: BlockUse[]) {
  return { readers: doing(uses, "reads", STANDARD), writers: doing(uses, "writes", STANDARD) };
}

/** Refuses a run that would write over a file that it reads, or write one twice. Its results go to `folder`. */
export function refuseClashes(experiment: Experiment, folder?: string): void {
  const uses = usesByPoint(experiment).flat();
  const [inputs, outputs] = ["reads", "writes"].map((access) => uses.filter((use) => use.access === access));
  const { readers, writers } = standardUsers(uses);
  refuseSharing(readers, "read standard input", "a file");
  refuseSharing(writers, "write standard output", `a file for each point, as in "out_\${name}.cf32"`);
  for (const pipe of [...new Set(inputs.map(({ target }) => target))].filter(isFifo))
    refuseSharing(doing(inputs, "reads", pipe), `read the pipe ${displayPath(pipe)}`, "a file");
  const claims = new Map<string, { file: string; role: string }>();
  const claim = (file: string, descriptor: number, role: string) => {
    const identity = file === STANDARD ? redirection(descriptor) : identityOf(file);
    const earlier = identity === undefined ? undefined : claims.get(identity);
    if (identity !== undefined && !earlier) claims.set(identity, { file, role });
    return earlier;
  };
  for (const { block, target } of inputs) claim(target, 0, `block "${block}" reads`);
  for (const file of experiment.sources ?? experiment.plugins) claim(file, 0, "is part of the experiment");

  function write(file: string, writer: string, fix: string): void {
    const earlier = claim(file, 1, `${writer} writes`);
    if (!earlier) return;
    const name = file === STANDARD ? "standard output" : displayPath(file);
    const other = earlier.file === STANDARD ? "a standard stream" : displayPath(earlier.file);
    const alias = other === name ? "" : ` is the same file as ${other}, which`;
    throw new InputError(`${writer} would write over ${name}, which${alias} ${earlier.role}`, fix);
  }
  for (const { block, target, partial } of outputs)
    for (const file of partial ? [target, partial] : [target]) write(file, `block "${block}"`, "write to another file");
  if (folder !== undefined)
    for (const name of RESULT_FILES) write(join(folder, name), "the report", "choose another folder for the results");
}

function refuseSharing([first, second]: string[], stream: string, instead: string): void {
  if (second === undefined) return;
  throw first === second
    ? new InputError(
        `block "${first}" would ${stream} at several points`,
        `use ${instead}, or pin the sweep with --set`,
      )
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
