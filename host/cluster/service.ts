import { type Job, WaitingError, Worker } from "bullmq";
import { messageOf } from "../../runtime/block/problems.ts";
import type { Executor } from "../../runtime/experiment/task.ts";
import { admit, type Equipment } from "./admission.ts";
import { type Connection, endForGood } from "./connection.ts";
import { type Outcome, writeReply } from "./messages.ts";
import { letGo, PREFIX, renewKeys, sendReply, takeHold } from "./store.ts";

export interface Workplace extends Equipment {
  id: string;
  connection: Connection;
  pool: Executor;
  threads: number;
  note(text: string): void;
}

export interface Service {
  /** Takes no more jobs, and puts those that it holds back for others. */
  handBack(): Promise<void>;
  close(): Promise<void>;
}

/** Works on one run's queue. Tasks run in threads, so this one is always free to renew their locks. */
export function serveRun(run: string, workplace: Workplace): Service {
  const { id, connection, pool, threads, note } = workplace;
  const { redis, timing, complain } = connection;
  const working = new Map<Promise<void>, () => void>();
  let taking = true;

  function stopTaking(): void {
    taking = false;
    worker.pause(true).catch(complain);
  }

  async function outcomeOf(data: unknown): Promise<Outcome> {
    const admitted = admit(data, workplace);
    if ("task" in admitted) {
      return pool.run(admitted.task).then(
        (result) => ({ result }),
        (error: unknown) => ({ error: messageOf(error) }),
      );
    }
    stopTaking();
    connection.warn(`this worker refuses run ${run}: ${admitted.refusal.reason}`, admitted.refusal.fix);
    return admitted;
  }

  function replyText(job: string, outcome: Outcome): string {
    try {
      return writeReply({ job, worker: id, ...outcome });
    } catch (error) {
      return writeReply({ job, worker: id, error: `a worker cannot send what a block collected: ${messageOf(error)}` });
    }
  }

  async function answer(job: Job, token: string | undefined, leaving: Promise<void>): Promise<void> {
    renewKeys(connection, run).catch(complain);
    await takeHold(connection, run, String(job.id), id);
    const outcome = taking && (await Promise.race([outcomeOf(job.data), leaving]));
    letGo(connection, run, String(job.id), id).catch(complain);
    if (outcome) return sendReply(connection, run, replyText(String(job.id), outcome));
    await job.moveToWait(token);
    await renewKeys(connection, run);
    throw new WaitingError();
  }

  function work(job: Job, token?: string): Promise<void> {
    let leave = () => {};
    const leaving = new Promise<void>((resolve) => {
      leave = resolve;
    });
    const answering = answer(job, token, leaving).finally(() => working.delete(answering));
    working.set(answering, leave);
    return answering;
  }

  const worker = new Worker(run, work, {
    connection: redis,
    prefix: PREFIX,
    concurrency: threads,
    lockDuration: timing.workerLease,
    lockRenewTime: timing.beat,
    stalledInterval: timing.beat,
    // The leader counts worker deaths per job instead of BullMQ, since there may be no worker left to count the last.
    maxStalledCount: Number.MAX_SAFE_INTEGER,
    drainDelay: 1,
    runRetryDelay: timing.beat,
    skipVersionCheck: true,
  });
  const blocking = redis.duplicates.splice(0);
  // Its other errors are about a lost connection, which is told of elsewhere, or a lost job, which the leader submits again.
  worker.on("error", (error) => error.name === "ReplyError" && complain(error));
  worker.on("failed", (_, error) => error.name === "ReplyError" && complain(error));
  worker.once("active", () => note(`Serving run ${run}.`));

  return {
    async handBack() {
      stopTaking();
      // A job may be on its way here.
      await redis.ping();
      for (const leave of working.values()) leave();
      await Promise.allSettled(working.keys());
    },
    close: () => worker.close(true).finally(() => blocking.forEach(endForGood)),
  };
}
