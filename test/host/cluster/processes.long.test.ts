import { execFile } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, it } from "vitest";
import { connectCluster } from "../../../host/cluster/leader.ts";
import { RunError } from "../../../runtime/block/problems.ts";
import { BIN, chirpflow, waitFor } from "../../support/cli.ts";
import { loadGraph, scratch, writeGraph } from "../../support/graph.ts";
import { describeWithRedis, freePort, gatedLink, localPoints, sweptLink, testCluster } from "./support.ts";

const PASSWORD = "hush/hush@1";

describeWithRedis("a cluster's processes", (program) => {
  it.concurrent("recover the batch of a worker that is killed", async (test) => {
    const cluster = await testCluster(program, test);
    const [link, leader] = [await gatedLink(), await cluster.leader()];
    const doomed = cluster.command("worker", "--workers", 1, "--plugin", link.plugin);
    const points = leader.points(link.experiment);
    await link.entered();
    doomed.child.kill("SIGKILL");
    await doomed.done;
    link.open();
    cluster.worker({ plugins: [link.plugin] });
    expect(await points).toEqual(link.expected);
    expect(link.entries()).toBe(2);
  });

  it.concurrent("have a worker hand its batch back on SIGTERM", async (test) => {
    const cluster = await testCluster(program, test);
    const [link, leader] = [await gatedLink(), await cluster.leader()];
    const worker = cluster.command("worker", "--workers", 1, "--plugin", link.plugin);
    const points = leader.points(link.experiment);
    await link.entered();
    worker.child.kill("SIGTERM");
    expect(await worker.done).toMatchObject({ status: 0, stderr: expect.stringContaining("has stopped") });
    for (const pattern of ["*:active", "*:lock", "chirpflow:workers*"]) expect(await cluster.keys(pattern)).toEqual([]);
    link.open();
    cluster.worker({ plugins: [link.plugin] });
    expect(await points).toEqual(link.expected);
  });

  it.concurrent("leave only keys that expire when the leader is killed, and a worker clears them", async (test) => {
    const cluster = await testCluster(program, test);
    const link = await gatedLink();
    const leader = cluster.command("run", writeGraph(link.document));
    const worker = cluster.worker({ plugins: [link.plugin] });
    await link.entered();
    leader.child.kill("SIGKILL");
    await leader.done;
    link.open();
    await waitFor(async () => {
      const keys = await cluster.runKeys();
      const lives = await Promise.all(keys.map((key) => cluster.redis.pttl(key)));
      const idle = !keys.some((key) => /:(wait|active)$/.test(key));
      return idle && keys.some((key) => key.endsWith(":events")) && !lives.includes(-1);
    });
    await cluster.redis.pexpire((await cluster.keys("chirpflow:runs:*"))[0], 1);
    await waitFor(async () => (await cluster.runKeys()).length === 0);
    expect(worker.said(/warning/)).toEqual([]);
  });

  it.concurrent.for(["down", "frozen"])("end on Ctrl-C while Redis is %s", async (state, test) => {
    const cluster = await testCluster(program, test);
    const link = await gatedLink();
    const leader = cluster.command("run", writeGraph(link.document));
    const worker = cluster.command("worker", "--workers", 1, "--plugin", link.plugin);
    await link.entered();
    if (state === "frozen") cluster.signalRedis("SIGSTOP");
    if (state === "down") {
      await cluster.killRedis();
      await Promise.all([leader, worker].map(({ until }) => until(/Lost the connection/)));
    }
    for (const { child } of [leader, worker]) child.kill("SIGINT");
    expect((await leader.done).status).toBe(130);
    expect((await worker.done).status).toBe(0);
  });

  it.concurrent("fail with exit status 1 when Redis is unreachable", async () => {
    const host = `127.0.0.1:${await freePort()}`;
    for (const words of [["run", writeGraph(sweptLink())], ["worker"]]) {
      const { status, stderr } = await chirpflow(scratch(), ...words, "--queue", `rediss://ann:hush@${host}`);
      expect(stderr).toBe(`error: cannot connect to Redis at rediss://${host}: connect ECONNREFUSED ${host}\n`);
      expect(status).toBe(1);
    }
  });

  it.concurrent("say why Redis turns them away", async (test) => {
    const args = ["--user", "limited", "on", ">hush", "+info"];
    const { port, url } = await testCluster(program, test, { password: PASSWORD, args });
    const options = { note: () => {}, signal: new AbortController().signal };
    for (const [wrong, cause] of [
      [`redis://:hush-not@127.0.0.1:${port}`, /refused the user name or the password/],
      [`redis://127.0.0.1:${port}`, /needs a password/],
      [`redis://limited:hush@127.0.0.1:${port}`, /NOPERM/],
      [`${url}/99`, /DB index is out of range/],
    ]) {
      const error = await connectCluster(wrong, options).catch((thrown) => thrown);
      expect(error).toBeInstanceOf(RunError);
      expect(error.message).toMatch(cause);
      expect(error.message).not.toContain("hush");
    }
  });

  it.concurrent("neither print nor store the password, which the environment may give", async (test) => {
    const cluster = await testCluster(program, test, { password: PASSWORD });
    const [file, out] = [writeGraph(sweptLink()), scratch()];
    const leader = cluster.command("run", file, "--json", "--out", out);
    await Promise.all([leader.until(/No worker/), cluster.queued()]);
    const stored = await Promise.all((await cluster.keys("*-[01]")).map((key) => cluster.redis.hgetall(key)));
    expect(JSON.stringify(stored)).toContain("qam_map");

    const env = { ...process.env, CHIRPFLOW_REDIS_PASSWORD: PASSWORD };
    const words = [BIN, "worker", "--workers", "1", "--queue", `redis://127.0.0.1:${cluster.port}`];
    const worker = promisify(execFile)(process.execPath, words, { env });
    test.onTestFinished(() => void worker.child.kill("SIGKILL"));
    const ran = await leader.done;
    worker.child.kill("SIGTERM");
    expect(JSON.parse(ran.stdout).points).toEqual(await localPoints(await loadGraph(sweptLink())));
    const files = readdirSync(out, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map(({ parentPath, name }) => readFileSync(join(parentPath, name), "utf8"));
    expect(files.length).toBeGreaterThan(2);
    expect(JSON.stringify([ran, await worker, stored, files])).not.toContain("hush");
  });
});
