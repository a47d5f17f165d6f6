import { randomUUID } from "node:crypto";
import { counted } from "../../runtime/block/problems.ts";
import { registryWith } from "../plugin/registry.ts";
import { threadPool } from "../threads/pool.ts";
import { type ClusterOptions, connect, startError } from "./connection.ts";
import { writeReply } from "./messages.ts";
import { pluginDigests } from "./plugin-digests.ts";
import { type Service, serveRun, type Workplace } from "./service.ts";
import { enrol, living, removeRun, removeWorker, sendReply } from "./store.ts";
import { abortOf, atMost } from "./timing.ts";

const LOOKS_A_BEAT = 4;

/** Serves every run at this Redis until the signal aborts, or Redis refuses something for good. */
export async function serveCluster(url: string, options: ClusterOptions & { threads: number }): Promise<void> {
  const { plugins: files = [], threads, note, signal } = options;
  const equipment = { registry: await registryWith(files), plugins: await pluginDigests(files) };
  const connection = await connect(url, options);
  if (!connection) return;
  const pool = threadPool(threads, files);
  try {
    await serve({ ...equipment, id: randomUUID(), connection, pool, threads, note }, signal);
  } finally {
    connection.close();
    await pool.close();
  }
}

async function serve(workplace: Workplace, stop: AbortSignal): Promise<void> {
  const { id, connection, threads, note } = workplace;
  const { redis, address, timing, refused } = connection;
  const ending = new AbortController();
  const { signal } = ending;
  const aborted = Promise.race([stop, refused].map(abortOf)).then(() => ending.abort());
  const services = new Map<string, Service>();
  const signIn = () => enrol(connection, "workers", id, threads, timing.workerLease);

  async function look(): Promise<void> {
    await signIn();
    const runs = await living(connection, "runs");
    for (const [run, service] of services) {
      if (runs.has(run)) continue;
      await service.close();
      services.delete(run);
      // BullMQ may have made some keys again since the leader removed them.
      await removeRun(connection, run);
    }
    if (signal.aborted) return;
    for (const run of runs.keys()) if (!services.has(run)) services.set(run, serveRun(run, workplace));
  }

  async function leave(): Promise<void> {
    await Promise.allSettled([...services.values()].map((service) => service.handBack()));
    await Promise.all([...services.values()].map((service) => service.close()));
    const runs = await living(connection, "runs");
    for (const run of services.keys()) if (!runs.has(run)) await removeRun(connection, run);
    await removeWorker(connection, id);
  }

  /** Redis may refuse a command that only workers send, so the leaders would not know. */
  async function tellLeaders(): Promise<void> {
    const refusal = { reason: refused.reason.message, fix: "then start the worker again" };
    const reply = writeReply({ job: "", worker: id, refusal });
    await Promise.all([...services.keys()].map((run) => sendReply(connection, run, reply)));
  }

  await Promise.race([signIn(), aborted]).catch((error: unknown) => {
    throw startError(error, address);
  });
  note(`Waiting for runs at ${address.shown}, with ${counted(threads, "thread")}.`);
  // A poll blocks for as long as Redis is unreachable.
  await Promise.race([connection.repeat(look, timing.beat / LOOKS_A_BEAT, signal), aborted]);
  if (refused.aborted) await atMost(timing.farewell, tellLeaders());
  if (redis.status === "ready") await atMost(timing.handBack, leave());
  await atMost(timing.farewell, Promise.all([...services.values()].map((service) => service.close())));
  if (!stop.aborted) refused.throwIfAborted();
}
