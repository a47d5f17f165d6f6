import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, it } from "vitest";
import { connectCluster } from "../../../host/cluster/leader.ts";
import { serveCluster } from "../../../host/cluster/worker.ts";
import { waitFor } from "../../support/cli.ts";
import { loadGraph, scratch, writeGraph } from "../../support/graph.ts";
import { link, pluginText } from "../plugin/support.ts";
import { describeWithRedis, freePort, localPoints, sweptLink, testCluster } from "./support.ts";

const quiet = () => ({ note() {}, signal: new AbortController().signal, threads: 1 });

async function expectBothToFail(url, cause) {
  await expect(connectCluster(url, quiet())).rejects.toThrow(cause);
  await expect(serveCluster(url, quiet())).rejects.toThrow(cause);
}

it("names a Redis that is too old", async ({ onTestFinished }) => {
  const info = "redis_version:4.0.14\r\nloading:0\r\n";
  const server = createServer((socket) =>
    socket
      .on("error", () => {})
      .on("data", (data) => {
        for (const [, name] of String(data).matchAll(/\*\d+\r\n\$\d+\r\n(\w+)/g))
          socket.write(name === "info" ? `$${info.length}\r\n${info}\r\n` : "+OK\r\n");
      }),
  ).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");
  await expectBothToFail(`redis://127.0.0.1:${server.address().port}`, /4\.0\.14, is too old; use Redis 5 or later/);
});

describeWithRedis("a cluster that cannot work", (program) => {
  it("gives up a job after it has killed three workers", async (test) => {
    const cluster = await testCluster(program, test, { timing: { workerLease: 4000 } });
    const plugin = join(scratch(), "crash.ts");
    writeFileSync(plugin, pluginText({ first: 'process.kill(process.pid, "SIGKILL");' }));
    const leader = await cluster.leader([plugin]);
    const outcome = leader.points(await loadGraph(link([plugin]))).catch((error) => error);
    const workers = [1, 2, 3].map(() => cluster.command("worker", "--workers", 1, "--plugin", plugin));
    for (const { done } of workers) expect((await done).signal).toBe("SIGKILL");
    expect((await outcome).message).toMatch(
      /^3 workers died .* frames 0 to 3, so the job is not tried again; .*memory/,
    );
  });

  it.concurrent.for([
    [["--rename-command", "BZPOPMIN", ""], /no command BZPOPMIN/],
    [["--maxmemory", "1"], /OOM.*raise its maxmemory/],
    [["--user", "default", "on", "nopass", "~other:*", "+@all"], /NOPERM.*allow this user/],
  ])("names a Redis with %j at the start", async ([args, cause], test) => {
    await expectBothToFail((await testCluster(program, test, { args })).url, cause);
  });

  it.concurrent.for([
    ["a replica", async () => ["REPLICAOF", "127.0.0.1", await freePort()], /READONLY.*name the primary/],
    ["full", () => ["CONFIG", "SET", "maxmemory", 1], /OOM.*raise its maxmemory/],
    ["strict", () => ["ACL", "SETUSER", "default", "-sadd"], /allow this user/],
  ])("names a Redis that turns %s in mid-run", async ([, command, cause], test) => {
    const cluster = await testCluster(program, test);
    const [leader, worker] = [await cluster.leader(), cluster.command("worker", "--workers", 1)];
    const outcome = leader.points(await loadGraph(sweptLink({ stop: { frames: 1e9 } }))).catch((error) => error);
    await worker.until(/Serving run/);
    await cluster.redis.call(...(await command()));
    expect((await outcome).message).toMatch(cause);
    const { status, stderr } = await worker.done;
    expect([status, stderr]).toEqual([1, expect.stringMatching(cause)]);
    expect(stderr).not.toMatch(/\n +at /);
  });

  it.concurrent("leaves no client behind when a worker ends while Redis is away", async (test) => {
    const cluster = await testCluster(program, test);
    await cluster.redis.multi().set("chirpflow:runs:idle", 1).sadd("chirpflow:runs", "idle").exec();
    const worker = cluster.worker();
    await waitFor(async () => (await cluster.redis.client("LIST")).includes("cmd=bzpopmin"));
    cluster.redis.disconnect();
    await cluster.killRedis();
    // After 2 s BullMQ gives up its blocking wait, and begins to connect again by itself.
    await sleep(2500);
    await worker.end();
    let knocks = 0;
    const server = createServer((socket) => socket.destroy(void knocks++)).listen(cluster.port, "127.0.0.1");
    test.onTestFinished(() => void server.close());
    await sleep(1000);
    expect(knocks).toBe(0);
  });

  it.concurrent("keeps a block that opens a file in create with the leader", async (test) => {
    const cluster = await testCluster(program, test);
    const folder = scratch();
    const [plugin, log] = ["logging.ts", "log.txt"].map((name) => join(folder, name));
    const reading = pluginText({ keys: `uses: () => [{ reads: ${JSON.stringify(log)} }]` });
    writeFileSync(plugin, reading);
    // There is no worker, so only the leader can have run it.
    const { status, stdout, stderr } = await cluster.command("run", writeGraph(link([plugin]), folder), "--json").done;
    expect([status, stderr]).toEqual([0, expect.stringContaining("run on this machine")]);
    expect(JSON.parse(stdout).points[0].results.errors.ber).toBe(1);
  });

  it.concurrent("tells the leader of a command that only its worker is refused", async (test) => {
    const args = ["--user", "default", "on", "nopass", "~*", "+@all", "-rpoplpush"];
    const cluster = await testCluster(program, test, { args });
    const [leader, worker] = [await cluster.leader(), cluster.command("worker", "--workers", 1)];
    leader.points(await loadGraph(sweptLink())).catch(() => {});
    expect(await worker.done).toMatchObject({ status: 1, stderr: expect.stringContaining("allow this user") });
    await leader.until(/a worker refuses this run: cannot use Redis.*allow this user/);
  });

  it.concurrent("warns of a Redis that evicts keys, and runs", async (test) => {
    const cluster = await testCluster(program, test, { args: ["--maxmemory-policy", "allkeys-lru"] });
    const [experiment, leader, worker] = [await loadGraph(sweptLink()), await cluster.leader(), cluster.worker()];
    expect(await leader.points(experiment)).toEqual(await localPoints(experiment));
    for (const { said } of [leader, worker]) expect(said(/allkeys-lru, so it evicts.*noeviction/s)).toHaveLength(1);
  });
});
