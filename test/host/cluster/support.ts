import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Redis } from "ioredis";
import { connectCluster } from "../../../host/cluster/leader.ts";
import { serveCluster } from "../../../host/cluster/worker.ts";
import { ROOT, start, waitFor } from "../../support/cli.ts";
import { loadGraph, resultsOf, scratch } from "../../support/graph.ts";
import { smallLink } from "../../support/links.ts";
import { describeWith, findProgram } from "../../support/optional.ts";

export const describeWithRedis = describeWith(findProgram(["redis-server"], "REDIS_SERVER"), "redis-server");

/** A loopback port that was open a moment ago, and is closed now. */
export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** Limits that no test is about, and that a busy machine must not reach. */
const PATIENT = {
  connect: 60_000,
  silence: 60_000,
  farewell: 20_000,
  handBack: 20_000,
  workerLease: 30_000,
  runLease: 30_000,
  keys: 60_000,
};

function listener() {
  const notes = [];
  const said = (pattern) => notes.filter((text) => pattern.test(text));
  const until = (pattern) =>
    waitFor(
      () => said(pattern).length > 0,
      () => `${pattern} in:\n${notes.join("\n")}`,
    );
  return { notes, said, until, note: (text) => notes.push(text) };
}

/** A Redis of the test's own that keeps nothing on disk, and leaders and workers for it. All end with the test. */
export async function testCluster(program, { onTestFinished }, { password, args = [], timing } = {}) {
  const port = await freePort();
  const url = `redis://${password ? `:${encodeURIComponent(password)}@` : ""}127.0.0.1:${port}`;
  const endings = [];
  let server: ChildProcess;

  async function startRedis() {
    const settings = ["--port", port, "--bind", "127.0.0.1", "--save", "", "--dir", scratch(), ...args];
    server = spawn(program, [...settings, ...(password ? ["--requirepass", password] : [])].map(String));
    let log = "";
    server.stdout.on("data", (text) => {
      log += text;
    });
    await waitFor(() => log.includes("Ready to accept") || server.exitCode !== null);
    if (server.exitCode !== null) throw new Error(`redis-server did not start:\n${log}`);
  }

  async function killRedis() {
    if (server.kill("SIGKILL")) await once(server, "close");
  }

  await startRedis();
  const redis = new Redis({ host: "127.0.0.1", port, password, maxRetriesPerRequest: null, retryStrategy: () => 50 });
  redis.on("error", () => {});
  onTestFinished(async () => {
    await Promise.all(endings.map((end) => end()));
    redis.disconnect();
    await killRedis();
  });

  function party() {
    const [heard, stop] = [listener(), new AbortController()];
    return {
      heard,
      stop,
      options: { note: heard.note, signal: stop.signal, timing: { beat: 150, ...PATIENT, ...timing } },
    };
  }

  return {
    url,
    port,
    redis,
    startRedis,
    killRedis,
    signalRedis: (signal) => server.kill(signal),
    keys: (pattern = "*") => redis.keys(pattern),
    /** The keys of runs: all but those that say which workers there are. */
    runKeys: async () => (await redis.keys("*")).filter((key) => !key.startsWith("chirpflow:workers")),
    /** Waits for the two jobs that a run queues while it has no worker. */
    queued: () => waitFor(async () => (await redis.keys("chirpflow:*:[01]-[01]")).length === 2),
    worker({ threads = 1, plugins = [] } = {}) {
      const { heard, stop, options } = party();
      const done = serveCluster(url, { ...options, threads, plugins });
      const end = () => {
        stop.abort();
        return done;
      };
      endings.push(end);
      return { ...heard, end };
    },
    async leader(plugins = []) {
      const { heard, options } = party();
      const executor = await connectCluster(url, { ...options, plugins });
      endings.push(executor.close);
      const points = async (experiment) => (await resultsOf(experiment, { cluster: executor })).points;
      return { ...heard, executor, points };
    },
    /** The built command, with --queue. */
    command(...words) {
      const started = start(scratch(), ...words, "--queue", url);
      endings.push(() => started.child.kill("SIGKILL"));
      return started;
    },
  };
}

export async function localPoints(experiment) {
  return (await resultsOf(experiment)).points;
}

export function sweptLink(options = {}) {
  return smallLink({ fading: true, sweep: { snr_db: [0, 10] }, stop: { max_frames: 100 }, ...options });
}

/**
 * A link with a plugin's block that, while it is shut, holds up its thread in frame 20 as a long computation would.
 * `entries()` counts how often that frame was begun since the local run that gave `expected`.
 */
export async function gatedLink() {
  const folder = scratch();
  const [plugin, shut, log] = ["gate.mjs", "shut", "log"].map((name) => join(folder, name));
  writeFileSync(
    plugin,
    `import { appendFileSync, existsSync, readFileSync } from "node:fs";
    import { defineBlock } from ${JSON.stringify(pathToFileURL(join(ROOT, "dist/index.js")))};
    const [shut, log] = ${JSON.stringify([shut, log])};
    export const gate = defineBlock({
      name: "gate",
      summary: "Waits.",
      inputs: { in: "bits" },
      create: (_, context) => ({
        work() {
          if (context.frame !== 20 || !existsSync(shut)) return;
          appendFileSync(log, "x");
          while (readFileSync(shut, "utf8") === "yes") Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
        },
      }),
    });`,
  );
  const document = smallLink({
    plugins: [plugin],
    extra: { gate: { type: "gate" } },
    wires: ["bits -> gate"],
    stop: { max_frames: 100 },
  });
  const experiment = await loadGraph(document);
  const expected = await localPoints(experiment);
  writeFileSync(shut, "yes");
  const entries = () => (existsSync(log) ? readFileSync(log, "utf8").length : 0);
  const entered = (times = 1) => waitFor(() => entries() >= times);
  return { plugin, document, experiment, expected, entries, entered, open: () => writeFileSync(shut, "no") };
}
