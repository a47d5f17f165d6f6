import type { Registry } from "../../runtime/block/define.ts";
import { type Graph, type GraphBlock, inputShapes } from "../../runtime/block/graph.ts";
import { isRecord, own } from "../../runtime/block/json.ts";
import { messageOf } from "../../runtime/block/problems.ts";
import { confinementOf, namesPath } from "../../runtime/block/resources.ts";
import type { Task } from "../../runtime/experiment/task.ts";
import { displaced } from "../../runtime/load/register.ts";
import { invalidPaths } from "../../runtime/load/values/validate.ts";
import { isOwnVersion, type Job, type Refusal, readGraph, readJob, STAMP } from "./messages.ts";

/** What a worker's command line gave it. */
export interface Equipment {
  registry: Registry;
  plugins: Job["plugins"];
}

const SAME_VERSION = "install the same version of chirpflow on every machine";

/** The task of a job that this worker may run, or why it may not. */
export function admit(data: unknown, equipment: Equipment): { task: Task } | { refusal: Refusal } {
  if (isRecord(data) && typeof data.version === "string" && !isOwnVersion(data)) {
    const [ours, theirs] = [STAMP, data].map(({ version, format }) => `${version} (job format ${format})`);
    return { refusal: { reason: `it has chirpflow ${ours}, and the run has ${theirs}`, fix: SAME_VERSION } };
  }
  try {
    if (!isOwnVersion(data)) throw new TypeError("it names no version");
    const { task, plugins } = readJob(data);
    const graph = readGraph(task);
    for (const block of graph.blocks) {
      const refusal = refusalOf(block, graph, plugins, equipment);
      if (refusal) return { refusal };
    }
    return { task };
  } catch (error) {
    return { refusal: { reason: `a job is malformed: ${messageOf(error)}`, fix: SAME_VERSION } };
  }
}

function refusalOf(block: GraphBlock, graph: Graph, wanted: Job["plugins"], { registry, plugins }: Equipment) {
  const { name, type, params } = block;
  const definition = registry.get(type);
  if (!definition) {
    return {
      reason: `it has no block "${type}"`,
      fix: `start the workers with --plugin and the plugin that defines "${type}"`,
    };
  }
  if ((own(wanted, type) !== undefined || registry.has(displaced(type))) && own(wanted, type) !== own(plugins, type)) {
    return {
      reason: `its plugin for the block "${type}" differs from the run's`,
      fix: "give the workers the same plugin file, and start them again",
    };
  }
  const [invalid] = invalidPaths(definition.params, params);
  if (invalid !== undefined) throw new TypeError(`block ${name} has a wrong value at ${invalid}`);
  // Readers and writers never run on a worker, but `create` does. Paths come first, since `uses` may look into them.
  if (
    definition.create &&
    (namesPath(definition, params) || confinementOf(definition, params, inputShapes(graph, block)))
  ) {
    return {
      reason: `the block ${name} uses a file or a socket, and a worker opens no file or socket that a job names`,
      fix: "give the file's contents as a parameter, read it with a `reader` block, or run without --queue",
    };
  }
  return undefined;
}
