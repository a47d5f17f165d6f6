import type { Registry } from "../block/define.ts";
import { type Executor, taskRunner } from "./task.ts";

/** Lets timers, signals and messages in. A timer of its own would cost a millisecond each time. */
function breathe(): Promise<void> {
  return new Promise((resolve) => (globalThis.setImmediate ?? setTimeout)(resolve));
}

/** Runs tasks on the calling thread, in slices short enough for it to lead the run as well. */
export function inlineExecutor(registry: Registry, signal?: AbortSignal): Executor {
  let closed = false;
  const pause = async () => {
    await breathe();
    signal?.throwIfAborted();
    if (closed) throw new Error("the run has ended");
  };
  const runner = taskRunner(registry, pause);
  return {
    capacity: 1,
    workers: 1,
    taskSeconds: 0.02,
    run: (task) => pause().then(() => runner.run(task)),
    // A task is not waited for: it is either paused, and then fails before its next frame, or has been cut short for good.
    async close() {
      closed = true;
      runner.release();
    },
  };
}
