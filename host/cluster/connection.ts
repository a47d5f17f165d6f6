import { isIP } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { Redis } from "ioredis";
import { plain } from "../../report/text/plain.ts";
import { describeProblem, RunError } from "../../runtime/block/problems.ts";
import { type Address, causeOf, PASSWORD_VARIABLE, parseAddress } from "./address.ts";
import { fitnessOf, lastingRefusal } from "./fitness.ts";
import { abortOf, atMost, type Timing, timingOf } from "./timing.ts";

export interface ClusterOptions {
  note(text: string): void;
  signal: AbortSignal;
  /** The files of the plugins. */
  plugins?: readonly string[];
  timing?: Partial<Timing>;
}

/** A Redis client that tracks the duplicates that BullMQ makes of it, so that they can all be closed. */
class Client extends Redis {
  readonly duplicates: Redis[] = [];

  override duplicate(...settings: Parameters<Redis["duplicate"]>) {
    const made = super.duplicate(...settings).on("error", () => {});
    this.duplicates.push(made);
    return made;
  }
}

/** A BullMQ worker that is closed while it waits for Redis to come back connects its client again, for ever. */
export function endForGood(client: Redis): void {
  client.connect = () => Promise.reject(new Error("Connection is closed."));
  client.disconnect();
}

/** While Redis is away, commands wait for it to come back. */
export interface Connection {
  redis: Client;
  address: Address;
  timing: Timing;
  /** Says each thing only once. */
  warn(message: string, fix?: string): void;
  /** Aborts, with a RunError as its reason, when Redis has refused something for good. */
  refused: AbortSignal;
  /** Tells of an error from Redis: through `refused`, or else as a warning. */
  complain(error: unknown): void;
  /** Repeats a step, with this pause, until `stop` aborts. A step that fails is tried again after a beat. */
  repeat(step: () => Promise<void>, milliseconds: number, stop: AbortSignal): Promise<void>;
  close(): void;
}

/** Gives nothing if the signal aborts first. */
export async function connect(url: string, options: ClusterOptions): Promise<Connection | undefined> {
  const { note, signal } = options;
  const address = parseAddress(url);
  const timing = { ...timingOf(options.timing?.beat), ...options.timing };
  if (signal.aborted) return undefined;
  const redis = clientFor(address, timing);
  try {
    await firstAnswer(redis, timing, signal);
  } catch (error) {
    redis.disconnect();
    if (signal.aborted) return undefined;
    throw new RunError(startFailure(causeOf(error, address), address));
  }

  const said = new Set<string>();
  let state: "up" | "down" | "closed" = "up";
  const warn = (message: string, fix?: string) => {
    if (state !== "closed" && !said.has(message)) note(describeProblem({ message, fix, places: [], warning: true }));
    said.add(message);
  };
  const refusal = new AbortController();
  const refuse = (cause: string) => refusal.abort(unusable(address, cause));
  const inspect = async () => {
    const { flaw, evicts } = await fitnessOf(redis);
    if (flaw) refuse(flaw);
    if (evicts) {
      const message = `Redis at ${address.shown} has the maxmemory-policy ${evicts}, so it evicts keys when it is full, and the run can stall`;
      warn(message, "give it the command CONFIG SET maxmemory-policy noeviction");
    }
  };
  const complain = (error: unknown) => {
    const lasting = lastingRefusal(causeOf(error, address));
    if (lasting) return refuse(lasting);
    // A lost connection is reported once, below, rather than by every command that it fails.
    const answered = error instanceof Error && error.name === "ReplyError";
    if (answered || state === "up") warn(`Redis at ${address.shown}: ${causeOf(error, address)}; still trying`);
  };
  redis.on("error", (error) => error.name === "ReplyError" && complain(error));
  redis.on("close", () => {
    if (state !== "up") return;
    state = "down";
    note(`Lost the connection to Redis at ${address.shown}. Waiting for it to come back.`);
  });
  redis.on("ready", () => {
    if (state !== "down") return;
    state = "up";
    note(`Redis at ${address.shown} is back.`);
    void inspect();
  });
  const connection: Connection = {
    redis,
    address,
    timing,
    warn,
    refused: refusal.signal,
    complain,
    async repeat(step, milliseconds, stop) {
      while (!stop.aborted) {
        let pause = milliseconds;
        await step().catch((error: unknown) => {
          if (!stop.aborted) complain(error);
          pause = timing.beat;
        });
        await sleep(pause, undefined, { signal: stop }).catch(() => {});
      }
    },
    close() {
      state = "closed";
      redis.disconnect();
    },
  };
  await Promise.race([atMost(timing.connect, inspect()), abortOf(signal)]);
  if (!refusal.signal.aborted && !signal.aborted) return connection;
  connection.close();
  if (signal.aborted) return undefined;
  throw refusal.signal.reason;
}

/** Describes a Redis error during start-up, when every error is fatal. */
export function startError(error: unknown, address: Address): RunError {
  const cause = causeOf(error, address);
  return unusable(address, lastingRefusal(cause) ?? cause);
}

function unusable({ shown }: Address, cause: string): RunError {
  return new RunError(`cannot use Redis at ${shown}: ${plain(cause)}`);
}

function clientFor({ host, port, db, tls, username, password }: Address, timing: Timing): Client {
  const redis = new Client({
    host,
    port,
    db,
    username,
    password,
    ...(tls && { tls: isIP(host) ? {} : { servername: host } }),
    protocol: 2,
    maxRetriesPerRequest: null,
    retryStrategy: () => timing.beat / 2,
    connectTimeout: timing.connect,
    socketTimeout: timing.silence,
    disconnectTimeout: 0,
  });
  // Each run that a worker serves listens too. With no listener for errors, ioredis would print them.
  return redis.setMaxListeners(Infinity).on("error", () => {});
}

function firstAnswer(redis: Redis, { connect }: Timing, signal: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    const end = (error?: unknown) => {
      clearTimeout(timer);
      signal.removeEventListener("abort", end);
      redis.off("error", end).off("ready", end);
      if (error) reject(error);
      else resolve();
    };
    const timer = setTimeout(end, connect, new Error(`no answer in ${connect / 1000} s`));
    signal.addEventListener("abort", end);
    redis.on("error", end).on("ready", end);
  });
}

function startFailure(cause: string, { shown, password }: Address): string {
  if (/^(NOAUTH|WRONGPASS)/.test(cause)) {
    return password
      ? `Redis at ${shown} refused the user name or the password`
      : `Redis at ${shown} needs a password: set ${PASSWORD_VARIABLE}, or write redis://:PASSWORD@HOST`;
  }
  return `cannot connect to Redis at ${shown}: ${plain(cause)}`;
}
