import { BUILT_IN } from "../host/built-in.ts";
import { experimentToResume } from "../host/checkpoint/resume.ts";
import { nodeHost } from "../host/node-host.ts";
import type { Registry } from "../runtime/block/define.ts";
import { loadWithShadowing } from "../runtime/experiment/prepare.ts";
import { parseSetting } from "../runtime/load/experiment.ts";
import type { Experiment } from "../runtime/load/spec.ts";
import { printNote, printProblems } from "./terminal.ts";
import { watchedHost } from "./watch/child.ts";

export interface LoadFlags {
  set?: string[];
  seed?: number;
  frames?: number;
}

/** Loads what a command names, and prints its warnings. `open` lets it be a subgraph. */
export async function load(file: string, flags: LoadFlags, open = false): Promise<Experiment> {
  const experiment = await loader(file, flags, open)(BUILT_IN);
  printProblems(experiment.warnings);
  return experiment;
}

/** As `load`, with the defaults of the run that left its checkpoint in `folder`. */
export async function loadToResume(file: string, flags: LoadFlags, folder: string): Promise<Experiment> {
  const { experiment, notes } = await experimentToResume(folder, BUILT_IN, loader(file, flags, false));
  printProblems(experiment.warnings);
  notes.forEach(printNote);
  return experiment;
}

function loader(file: string, { set = [], seed, frames }: LoadFlags, open: boolean) {
  const options = { host: watchedHost(nodeHost), set: Object.fromEntries(set.map(parseSetting)), seed, frames, open };
  return (registry: Registry) => loadWithShadowing(file, { ...options, registry });
}
