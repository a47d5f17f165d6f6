import { availableParallelism } from "node:os";
import type { RunOptions } from "../../runtime/experiment/run-experiment.ts";
import { threadPool } from "./pool.ts";

/** Starting threads takes most of this, so a run with less to do is over sooner without them. */
const WORTH_THREADS_SECONDS = 0.3;

/** Adds threads beside the calling one, up to `workers` in all, once a run turns out to be long enough. */
export function recruiter(plugins: readonly string[], workers = availableParallelism()): RunOptions["recruit"] {
  if (workers <= 1) return undefined;
  return (secondsLeft, seconds) =>
    Math.max(secondsLeft, seconds) > WORTH_THREADS_SECONDS ? threadPool(workers - 1, plugins) : undefined;
}
