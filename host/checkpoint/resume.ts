import type { Registry } from "../../runtime/block/define.ts";
import type { Experiment } from "../../runtime/load/spec.ts";
import { keptDefaults, registryAsOf } from "./defaults.ts";
import { obstacle } from "./differences.ts";
import { type Checkpoint, readCheckpoint } from "./format.ts";
import { checkpointsIn, framesOf, identityOf } from "./store.ts";

/**
 * Loads an experiment with the defaults of the checkpoint that it will go on from: the furthest that fits, or else the
 * newest, whose refusal then names what the user changed. The notes say which of them differ from those of `registry`.
 */
export async function experimentToResume(
  folder: string,
  registry: Registry,
  load: (registry: Registry) => Promise<Experiment>,
): Promise<{ experiment: Experiment; notes: string[] }> {
  const fresh = await load(registry);
  const candidates: { checkpoint: Checkpoint; experiment: Experiment }[] = [];
  for (const checkpoint of readable(folder)) {
    const earlier = registryAsOf(checkpoint, registry);
    // A flowgraph that fails with those defaults is not the one that ran with them.
    candidates.push({ checkpoint, experiment: earlier === registry ? fresh : await load(earlier).catch(() => fresh) });
  }
  if (candidates.every(({ experiment }) => experiment === fresh)) return { experiment: fresh, notes: [] };
  const fitting = candidates
    .filter(({ checkpoint, experiment }) => !obstacle(checkpoint, identityOf(experiment), experiment.registry))
    .sort((a, b) => framesOf(b.checkpoint.points) - framesOf(a.checkpoint.points));
  const { experiment } = fitting[0] ?? candidates[0];
  return { experiment, notes: fitting.length > 0 ? keptDefaults(experiment, fresh) : [] };
}

/** Ignores errors in the folder or a checkpoint, since they are reported when the run opens them. */
function readable(folder: string): Checkpoint[] {
  const unlessFailing = <T>(read: () => T[]): T[] => {
    try {
      return read();
    } catch {
      return [];
    }
  };
  return unlessFailing(() => {
    const { numbers, pathOf } = checkpointsIn(folder);
    return numbers.flatMap((number) => unlessFailing(() => [readCheckpoint(pathOf(number))]));
  });
}
