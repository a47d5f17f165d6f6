// What the cluster keeps in Redis. Every lifetime is counted by Redis, so the machines' clocks need not agree.
import { QueueKeys } from "bullmq";
import type { Connection } from "./connection.ts";

/** Each run is a BullMQ queue of its own, named by the run's id. */
export const PREFIX = "chirpflow";

type Roster = "runs" | "workers";

/** A roster lives much longer than its entries, so that a later process can clean up after dead members. */
const ROSTER_MILLISECONDS = 24 * 3600 * 1000;
const REPLIES_AT_ONCE = 32;
const queueKeys = new QueueKeys(PREFIX);
const rosterKey = (roster: Roster) => `${PREFIX}:${roster}`;
const leaseKey = (roster: Roster, id: string) => `${PREFIX}:${roster}:${id}`;
const repliesKey = (run: string) => queueKeys.toKey(run, "replies");
const holdersKey = (run: string) => queueKeys.toKey(run, "holders");
const keysOf = (run: string) => [...Object.values(queueKeys.getKeys(run)), repliesKey(run), holdersKey(run)];

/** Starts or renews a lease, and says whether it was still running. */
export async function enrol({ redis }: Connection, roster: Roster, id: string, value: number, lease: number) {
  const script = `local known = redis.call("EXISTS", KEYS[2])
    redis.call("SET", KEYS[2], ARGV[2], "PX", ARGV[3])
    redis.call("SADD", KEYS[1], ARGV[1])
    redis.call("PEXPIRE", KEYS[1], ARGV[4])
    return known`;
  const keys = [rosterKey(roster), leaseKey(roster, id)];
  return (await redis.eval(script, 2, ...keys, id, value, lease, ROSTER_MILLISECONDS)) === 1;
}

/** The value of each living member. The others are struck off. */
export async function living(connection: Connection, roster: Roster): Promise<Map<string, number>> {
  const ids = await connection.redis.smembers(rosterKey(roster));
  const values = ids.length > 0 ? await connection.redis.mget(ids.map((id) => leaseKey(roster, id))) : [];
  const dead = ids.filter((_, i) => values[i] === null);
  await Promise.all(dead.map((id) => (roster === "runs" ? removeRun(connection, id) : removeWorker(connection, id))));
  return new Map(ids.flatMap((id, i) => (values[i] === null ? [] : [[id, Number(values[i])]])));
}

export async function removeWorker({ redis }: Connection, id: string): Promise<void> {
  await Promise.all([redis.del(leaseKey("workers", id)), redis.srem(rosterKey("workers"), id)]);
}

/** Lua that sets `jobs` to the ids of those that wait or are being worked on, given `listsOf` as the first keys. */
const LIST_JOBS = `local jobs = redis.call("LRANGE", KEYS[1], 0, -1)
  for _, job in ipairs(redis.call("LRANGE", KEYS[2], 0, -1)) do table.insert(jobs, job) end`;
const listsOf = (run: string) => [queueKeys.toKey(run, "wait"), queueKeys.toKey(run, "active")];

/** Removes a run atomically: a job added between reading the lists and deleting them would be orphaned. */
export async function removeRun({ redis }: Connection, run: string): Promise<void> {
  const script = `${LIST_JOBS}
    for _, job in ipairs(jobs) do redis.call("DEL", ARGV[1] .. job, ARGV[1] .. job .. ":lock") end
    redis.call("DEL", unpack(KEYS))
    redis.call("SREM", ARGV[2], ARGV[3])`;
  const keys = [...listsOf(run), ...keysOf(run), leaseKey("runs", run)];
  await redis.eval(script, keys.length, ...keys, queueKeys.toKey(run, ""), rosterKey("runs"), run);
}

/** The ids of the jobs that wait or are being worked on, at one instant. */
export async function queuedJobs({ redis }: Connection, run: string): Promise<string[]> {
  return (await redis.eval(`${LIST_JOBS} return jobs`, 2, ...listsOf(run))) as string[];
}

/** BullMQ's keys never expire by themselves, and Redis makes a list anew, with no expiry, whenever it has been empty. */
export async function renewKeys({ redis, timing }: Connection, run: string, jobs: string[] = []): Promise<void> {
  const script = `for _, key in ipairs(KEYS) do redis.call("PEXPIRE", key, ARGV[1]) end`;
  // No worker looks for stalled jobs until this key has expired.
  const timer = queueKeys.toKey(run, "stalled-check");
  const keys = [...keysOf(run).filter((key) => key !== timer), ...jobs.map((job) => queueKeys.toKey(run, job))];
  await redis.eval(script, keys.length, ...keys, timing.keys);
}

/** Notes that a worker has begun a job. If it dies before `letGo`, the note stays, and so counts against the job. */
export async function takeHold({ redis, timing }: Connection, run: string, job: string, worker: string): Promise<void> {
  const script = `if redis.call("EXISTS", KEYS[1]) == 0 then return end
    redis.call("SADD", KEYS[2], ARGV[1])
    redis.call("PEXPIRE", KEYS[2], ARGV[2])`;
  await redis.eval(script, 2, leaseKey("runs", run), holdersKey(run), `${worker} ${job}`, timing.keys);
}

export async function letGo({ redis }: Connection, run: string, job: string, worker: string): Promise<void> {
  await redis.srem(holdersKey(run), `${worker} ${job}`);
}

export async function holders({ redis }: Connection, run: string): Promise<{ job: string; worker: string }[]> {
  const notes = await redis.smembers(holdersKey(run));
  return notes.map((note) => note.split(" ")).map(([worker, job]) => ({ job, worker }));
}

/** A reply to a run that has ended is dropped. */
export async function sendReply({ redis, timing }: Connection, run: string, text: string): Promise<void> {
  const script = `if redis.call("EXISTS", KEYS[1]) == 0 then return end
    redis.call("RPUSH", KEYS[2], ARGV[1])
    redis.call("PEXPIRE", KEYS[2], ARGV[2])`;
  await redis.eval(script, 2, leaseKey("runs", run), repliesKey(run), text, timing.keys);
}

export async function takeReplies({ redis }: Connection, run: string): Promise<string[]> {
  const script = `local replies = redis.call("LRANGE", KEYS[1], 0, ARGV[1] - 1)
    redis.call("LTRIM", KEYS[1], ARGV[1], -1)
    return replies`;
  return (await redis.eval(script, 1, repliesKey(run), REPLIES_AT_ONCE)) as string[];
}
