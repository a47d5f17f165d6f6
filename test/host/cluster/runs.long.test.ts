import { appendFileSync, copyFileSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Queue } from "bullmq";
import { expect, it } from "vitest";
import { readReply, writeJob } from "../../../host/cluster/messages.ts";
import { removeRun } from "../../../host/cluster/store.ts";
import { waitFor } from "../../support/cli.ts";
import { loadGraph, resultsOf, scratch } from "../../support/graph.ts";
import { describeWithRedis, gatedLink, localPoints, sweptLink, testCluster } from "./support.ts";

function copier(folder) {
  return {
    blocks: {
      source: { type: "file_source", path: join(folder, "in"), format: "bits", count: 64 },
      map: { type: "qam_map" },
      noise: { type: "awgn", snr_db: 3 },
      demap: { type: "qam_demap" },
      bits: { type: "file_sink", path: join(folder, "bits") },
      samples: { type: "file_sink", path: join(folder, "samples") },
    },
    connections: ["source -> map -> noise -> demap -> bits", "noise -> samples"],
  };
}

function inputFolder() {
  const folder = scratch();
  writeFileSync(
    join(folder, "in"),
    Uint8Array.from({ length: 1003 }, (_, i) => i * i),
  );
  return folder;
}

const queueOf = ({ redis }, run) => new Queue(run, { connection: redis, prefix: "chirpflow", skipMetasUpdate: true });

describeWithRedis("a cluster", (program) => {
  it.concurrent("gives the local points and files for runs side by side, and leaves nothing", async (test) => {
    const cluster = await testCluster(program, test);
    const workers = [cluster.worker(), cluster.worker({ threads: 2 })];
    await Promise.all(workers.map(({ until }) => until(/Waiting for runs/)));
    const [here, there] = [inputFolder(), inputFolder()];
    const links = [sweptLink(), sweptLink({ seed: 5, stop: { frame_errors: 60, max_frames: 2000 } })];
    const load = (folder) => Promise.all([...links, copier(folder)].map((document) => loadGraph(document)));
    const expected = await Promise.all((await load(here)).map(localPoints));
    const leaders = await Promise.all(expected.map(() => cluster.leader()));
    await waitFor(() => leaders[0].executor.workers === 3 && leaders[0].executor.capacity === 6);

    const experiments = await load(there);
    expect(await Promise.all(leaders.map(({ points }, i) => points(experiments[i])))).toEqual(expected);
    for (const name of ["bits", "samples"]) {
      expect(readFileSync(join(there, name))).toEqual(readFileSync(join(here, name)));
    }
    await Promise.all(workers.map(({ end }) => end()));
    expect(await cluster.keys()).toEqual([]);
  });

  it.concurrent("says that there is no worker, and goes on when one joins late", async (test) => {
    const cluster = await testCluster(program, test);
    const [experiment, leader] = [await loadGraph(sweptLink()), await cluster.leader()];
    const points = leader.points(experiment);
    await leader.until(/No worker is connected/);
    expect(leader.notes[0]).toContain(`chirpflow worker --queue ${cluster.url}`);
    expect(leader.executor.workers).toBe(0);
    cluster.worker();
    expect(await points).toEqual(await localPoints(experiment));
  });

  it.concurrent("removes the jobs of a run that is abandoned", async (test) => {
    const cluster = await testCluster(program, test);
    const [experiment, leader, stop] = [await loadGraph(sweptLink()), await cluster.leader(), new AbortController()];
    const results = resultsOf(experiment, { cluster: leader.executor, signal: stop.signal });
    await cluster.queued();
    expect(await cluster.keys("*:wait")).toHaveLength(1);
    stop.abort();
    expect((await results).complete).toBe(false);
    expect(await cluster.keys()).toEqual([]);
  });

  it.concurrent("strands no job that is added while its run is being removed", async (test) => {
    const cluster = await testCluster(program, test);
    const queue = queueOf(cluster, "dead");
    for (let delay = 0; delay < 5; delay++) {
      const removing = removeRun(cluster, "dead");
      for (let i = 0; i < delay; i++) await cluster.redis.ping();
      await Promise.all([removing, queue.add("task", {}, { jobId: `${delay}-0` })]);
    }
    await removeRun(cluster, "dead");
    expect(await cluster.keys()).toEqual([]);
  });

  it.concurrent("counts a job that is delivered twice once", async (test) => {
    const cluster = await testCluster(program, test);
    const [link, leader] = [await gatedLink(), await cluster.leader()];
    const points = leader.points(link.experiment);
    await cluster.queued();
    const queue = queueOf(cluster, (await cluster.redis.smembers("chirpflow:runs"))[0]);
    const jobs = await queue.getWaiting();
    expect(jobs).toHaveLength(2);
    for (const { id, data } of jobs) await queue.add("task", data, { jobId: `${id}-again`, removeOnComplete: true });
    link.open();
    cluster.worker({ plugins: [link.plugin] });
    expect(await points).toEqual(link.expected);
    expect(link.entries()).toBe(2);
  });

  it.concurrent("submits a job again that has vanished", async (test) => {
    const cluster = await testCluster(program, test);
    const [experiment, leader] = [await loadGraph(sweptLink()), await cluster.leader()];
    const points = leader.points(experiment);
    await cluster.queued();
    await queueOf(cluster, (await cluster.redis.smembers("chirpflow:runs"))[0]).drain();
    cluster.worker();
    expect(await points).toEqual(await localPoints(experiment));
  });

  // Alone, since other tests' work on this thread would hold up the renewal of its lock.
  it("does not take a long batch for a stalled one", async (test) => {
    const beat = 800;
    const cluster = await testCluster(program, test, { timing: { beat, workerLease: 4 * beat } });
    const [link, leader] = [await gatedLink(), await cluster.leader()];
    cluster.worker({ plugins: [link.plugin], threads: 2 });
    const points = leader.points(link.experiment);
    await link.entered();
    // A lock lasts four beats, and two more find that it is gone.
    await sleep(8 * beat);
    link.open();
    expect(await points).toEqual(link.expected);
    expect(link.entries()).toBe(1);
  });

  it.concurrent("outlives a Redis that restarts with nothing, in mid-batch", async (test) => {
    const cluster = await testCluster(program, test);
    const [link, leader] = [await gatedLink(), await cluster.leader()];
    const worker = cluster.worker({ plugins: [link.plugin] });
    const points = leader.points(link.experiment);
    await link.entered();
    await cluster.killRedis();
    await Promise.all([leader, worker].map(({ until }) => until(/Lost the connection/)));
    link.open();
    await cluster.startRedis();
    expect(await points).toEqual(link.expected);
    expect(leader.said(/is back/)).toHaveLength(1);
    await worker.end();
    expect(await cluster.keys()).toEqual([]);
  });

  it.concurrent("waits while every worker is unfit, warns once of each cause, and ends with a fit one", async (test) => {
    const cluster = await testCluster(program, test);
    const link = await gatedLink();
    link.open();
    const stale = join(scratch(), "gate.mjs");
    copyFileSync(link.plugin, stale);
    appendFileSync(stale, "\n// edited");
    const unfit = [cluster.worker(), cluster.worker(), cluster.worker({ plugins: [stale] })];
    const leader = await cluster.leader([link.plugin]);
    const points = leader.points(link.experiment);
    await Promise.all(unfit.map(({ until }) => until(/refuses/)));
    await leader.until(/Every worker refuses/);
    expect(link.entries()).toBe(0);
    cluster.worker({ plugins: [link.plugin] });
    expect(await points).toEqual(link.expected);
    expect(leader.said(/no block "gate"\n.*--plugin/)).toHaveLength(1);
    expect(leader.said(/plugin for the block "gate" differs/)).toHaveLength(1);
  });

  it.concurrent("has a worker refuse a job from another version", async (test) => {
    const cluster = await testCluster(program, test);
    await cluster.redis.multi().set("chirpflow:runs:old", 1).sadd("chirpflow:runs", "old").exec();
    await queueOf(cluster, "old").add("task", { ...writeJob({}), version: "0.0.1" }, { jobId: "0-0" });
    cluster.worker();
    const [, text] = await cluster.redis.blpop("chirpflow:old:replies", 90);
    expect(readReply(text).refusal.reason).toMatch(/the run has 0\.0\.1/);
  });

  it.concurrent("has a worker touch no file, and report a block's failure as a result", async (test) => {
    const cluster = await testCluster(program, test);
    const [folder, nowhere] = [inputFolder(), join(scratch(), "nowhere")];
    const { graph } = (await loadGraph(copier(folder))).runs[0].points[0];
    const task = { graph: JSON.stringify(graph).replaceAll(folder, nowhere), seed: 1, profile: false };
    const { executor } = await cluster.leader();
    cluster.worker();
    const run = (chunks) => executor.run({ ...task, batches: [{ first: 0, frames: 1, chunks }] });
    const { batches } = await run({ source: new Uint8Array(64) });
    expect(batches[0].written.samples).toHaveLength(64);
    expect(existsSync(nowhere)).toBe(false);
    expect(await run({})).toMatchObject({ batches: [], failure: expect.any(String) });
  });
});
