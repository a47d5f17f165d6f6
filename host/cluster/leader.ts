import { randomUUID } from "node:crypto";
import { Queue } from "bullmq";
import { messageOf, RunError } from "../../runtime/block/problems.ts";
import { type Executor, framesText, type Task, type TaskResult } from "../../runtime/experiment/task.ts";
import { type ClusterOptions, type Connection, connect, startError } from "./connection.ts";
import { watchCrew } from "./crew.ts";
import { type Job, type Reply, readReply, writeJob } from "./messages.ts";
import { pluginDigests } from "./plugin-digests.ts";
import { enrol, holders, PREFIX, queuedJobs, removeRun, renewKeys, takeReplies } from "./store.ts";
import { atMost } from "./timing.ts";

interface Held {
  task: Task;
  /** The id of its latest job, `TASK-ATTEMPT`. There is none while it has to be submitted. */
  job?: string;
  resolve(result: TaskResult): void;
  reject(error: RunError): void;
}

const TASK_SECONDS = 0.5;
/** Two per thread: one running, and one queued behind it. */
const JOBS_A_THREAD = 2;
const POLL_MILLISECONDS = 15;
/** A job is blamed only at the third death, since one or two workers can die for unrelated reasons. */
const MOST_DEATHS = 3;

/** For a run that was interrupted before Redis answered. */
const NO_CLUSTER: Executor = {
  capacity: 0,
  workers: 0,
  taskSeconds: TASK_SECONDS,
  run: () => Promise.reject(new RunError("the run was interrupted")),
  close: async () => {},
};

/** Hands tasks to the workers at this Redis. The process cannot end until the executor is closed. */
export async function connectCluster(url: string, options: ClusterOptions): Promise<Executor> {
  const plugins = await pluginDigests(options.plugins ?? []);
  const connection = await connect(url, options);
  if (!connection) return NO_CLUSTER;
  // Redis may go away again before the run is announced.
  options.signal.addEventListener("abort", connection.close);
  try {
    return await lead(connection, plugins, options);
  } catch (error) {
    connection.close();
    if (options.signal.aborted) return NO_CLUSTER;
    throw startError(error, connection.address);
  } finally {
    options.signal.removeEventListener("abort", connection.close);
  }
}

/** The leader's list of tasks is authoritative: any that Redis loses is submitted again. */
async function lead(connection: Connection, plugins: Job["plugins"], options: ClusterOptions): Promise<Executor> {
  const { redis, timing, refused } = connection;
  const held = new Map<number, Held>();
  const crew = watchCrew(connection, options.note);
  const stop = new AbortController();
  let [tasks, attempts, beatAt] = [0, 0, performance.now()];
  let queue: Queue | undefined;

  async function openQueue(): Promise<Queue> {
    const run = randomUUID();
    await enrol(connection, "runs", run, 1, timing.runLease);
    const opened = new Queue(run, {
      connection: redis,
      prefix: PREFIX,
      skipMetasUpdate: true,
      // BullMQ's version check would disable the queue permanently if it failed once.
      skipVersionCheck: true,
      defaultJobOptions: { removeOnComplete: true, removeOnFail: true },
    });
    return opened.on("error", () => {});
  }

  function accept(reply: Reply): void {
    const id = Number.parseInt(reply.job, 10);
    const entry = held.get(id);
    if ("refusal" in reply) {
      crew.refused(reply.worker, reply.refusal);
      if (entry?.job === reply.job) entry.job = undefined;
      return;
    }
    // The first answer counts, from whichever attempt: they are all the same.
    held.delete(id);
    if ("result" in reply) entry?.resolve(reply.result);
    else entry?.reject(new RunError(reply.error));
  }

  function failAll(error: RunError): void {
    for (const { reject } of held.values()) reject(error);
    held.clear();
  }

  /** Fails a task whose workers keep dying, before it kills the remaining workers. */
  function countDeaths(begun: { job: string; worker: string }[]): void {
    for (const [id, { task, reject }] of held) {
      const dead = begun.filter(({ job, worker }) => Number.parseInt(job, 10) === id && !crew.has(worker));
      if (new Set(dead.map(({ worker }) => worker)).size < MOST_DEATHS) continue;
      held.delete(id);
      const cause = `${MOST_DEATHS} workers died or fell silent while they ran ${framesText(task)}, so the job is not tried again`;
      reject(
        new RunError(`${cause}; it may need more memory than they have, or a plugin may crash them: see their logs`),
      );
    }
  }

  async function collect(run: string): Promise<void> {
    for (let texts = await takeReplies(connection, run); texts.length > 0; texts = await takeReplies(connection, run)) {
      try {
        for (const text of texts) accept(readReply(text));
      } catch (error) {
        failAll(new RunError(`cannot read a worker's reply: ${messageOf(error)}`));
      }
    }
  }

  async function beat(current: Queue): Promise<void> {
    const run = current.name;
    let queued: string[] = [];
    if (await enrol(connection, "runs", run, 1, timing.runLease)) {
      // A worker replies before it releases a job. So a job that is not queued now, and has no reply next, is lost.
      queued = await queuedJobs(connection, run);
      await renewKeys(connection, run, queued);
      await collect(run);
    } else {
      // Redis has lost its data, or this machine slept. Workers may be clearing up the old queue, so take a new one.
      await removeRun(connection, run);
      await current.close();
      queue = undefined;
    }
    const present = new Set(queued);
    for (const entry of held.values()) if (entry.job && !present.has(entry.job)) entry.job = undefined;
    // In this order, a worker that has only just joined is not taken for a dead one.
    const begun = await holders(connection, run);
    await crew.look(held.size > 0);
    countDeaths(begun);
    beatAt = performance.now();
  }

  async function step(): Promise<void> {
    const beatDue = () => performance.now() - beatAt >= timing.beat;
    queue ??= await openQueue();
    if (held.size > 0) await collect(queue.name);
    if (beatDue()) await beat(queue);
    for (const [id, entry] of held) {
      if (stop.signal.aborted || !queue) return;
      if (entry.job) continue;
      const jobId = `${id}-${attempts++}`;
      await queue.add("task", writeJob({ plugins, task: entry.task }), { jobId });
      entry.job = jobId;
      await renewKeys(connection, queue.name, [jobId]);
      // On a slow link, pause submitting jobs so that heartbeats get through.
      if (beatDue()) return;
    }
  }

  queue = await openQueue();
  await crew.look(false);
  refused.addEventListener("abort", () => failAll(refused.reason));
  const leading = connection.repeat(step, POLL_MILLISECONDS, stop.signal);

  async function tidy(): Promise<void> {
    await leading;
    if (queue) await removeRun(connection, queue.name);
  }

  return {
    get capacity() {
      return JOBS_A_THREAD * Math.max(1, crew.threads());
    },
    get workers() {
      return crew.threads();
    },
    taskSeconds: TASK_SECONDS,
    run: (task) =>
      new Promise((resolve, reject) =>
        refused.aborted ? reject(refused.reason) : held.set(tasks++, { task, resolve, reject }),
      ),
    async close() {
      stop.abort();
      held.clear();
      if (redis.status === "ready") await atMost(timing.farewell, tidy());
      connection.close();
    },
  };
}
