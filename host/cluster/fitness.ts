// Checks that a Redis server can support a cluster. Retrying would fix none of these problems.
import type { Redis } from "ioredis";

const LEAST_MAJOR_VERSION = 5;
/** What the cluster and BullMQ send, or call from their scripts. */
const COMMANDS =
  `bzpopmin del eval evalsha exists get hget hgetall hincrby hmget hmset incr llen lpush lrange lrem ltrim
  mget pexpire rpoplpush rpush sadd set smembers srem xadd xtrim zadd zpopmin`.split(/\s+/);

const SINGLE_SERVER = "use a single server, not Redis Cluster";
const UNRENAMED = "use a server on which no command is renamed or disabled";

/** Replies that the same command would get again, and what to do about each. */
const LASTING: [reply: RegExp, fix: string][] = [
  [/\b(NOAUTH|WRONGPASS)\b/, "start again with the password that it has now"],
  [/\bNOPERM\b|ACL failure|user executing the script can't/, "allow this user all commands on the keys chirpflow:*"],
  [/\bREADONLY\b/, "name the primary server, not a read-only replica"],
  [/\bOOM\b/, "raise its maxmemory, or free some of its memory"],
  [/unknown (redis )?command/i, UNRENAMED],
  [/\bMISCONF\b/, 'mend its disk, or start it with --save ""'],
  [/\bNOREPLICAS\b/, "set its min-replicas-to-write to 0"],
  [/\b(CROSSSLOT|MOVED|CLUSTERDOWN)\b/, SINGLE_SERVER],
  [/\bWRONGTYPE\b/, "remove the keys chirpflow:* that another program made, or use another database"],
];

/** An error from Redis with its fix, if trying again is of no use. */
export function lastingRefusal(cause: string): string | undefined {
  const fix = LASTING.find(([reply]) => reply.test(cause))?.[1];
  return fix && `${cause.replace(/ script: .*/s, "").replace(/[.\s]+$/, "")}; ${fix}`;
}

export interface Fitness {
  /** Why the server cannot be used, with the fix. */
  flaw?: string;
  /** Its `maxmemory-policy`, if that evicts keys. */
  evicts?: string;
}

/** A server that will not describe itself is taken to be fit, until it refuses something. */
export async function fitnessOf(redis: Redis): Promise<Fitness> {
  const [info, known] = await Promise.all([
    redis.info().catch(() => ""),
    redis.call("COMMAND", "INFO", ...COMMANDS).catch(() => []),
  ]);
  const field = (name: string) => new RegExp(`^${name}:(\\S+)`, "m").exec(info)?.[1];
  const [version = "", policy] = [field("redis_version"), field("maxmemory_policy")];
  if (Number.parseInt(version, 10) < LEAST_MAJOR_VERSION)
    return { flaw: `its version, ${version}, is too old; use Redis ${LEAST_MAJOR_VERSION} or later` };
  if (field("cluster_enabled") === "1") return { flaw: `it is in cluster mode; ${SINGLE_SERVER}` };
  const missing = COMMANDS.filter((_, i) => Array.isArray(known) && known[i] === null);
  if (missing.length > 0) return { flaw: `it has no command ${missing.join(", ").toUpperCase()}; ${UNRENAMED}` };
  return { evicts: policy === "noeviction" ? undefined : policy };
}
