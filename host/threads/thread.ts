// The entry of a worker thread.
import { workerData } from "node:worker_threads";
import { type Task, type TaskResult, taskRunner } from "../../runtime/experiment/task.ts";
import { moveLogs } from "../plugin/process.ts";
import { registryWith } from "../plugin/registry.ts";

const { plugins, logsAreMoved }: { plugins: string[]; logsAreMoved: boolean } = workerData;
if (logsAreMoved) moveLogs();
let starting: Promise<ReturnType<typeof taskRunner>> | undefined;

export default async function run(task: Task): Promise<TaskResult> {
  starting ??= registryWith(plugins).then((registry) => taskRunner(registry));
  const runner = await starting;
  return runner.run(task);
}
