import { fork } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { folderWith, IMPORT, link, pluginText } from "../host/plugin/support.ts";
import { BIN, chirpflow, runJson, start, waitFor } from "../support/cli.ts";
import { smallLink } from "../support/links.ts";

const SAY = 'writeSync(2, "stuck\\n");';
const LOOP = `${SAY} for (;;);`;
const NODE = 'import { existsSync, writeSync } from "node:fs"; import { execSync } from "node:child_process";\n';
const block = (rest) =>
  `${NODE}${IMPORT}\nexport const block = defineBlock({ name: "mine", summary: "Sticks.", ${rest} });`;

/** Sends the signal once the plugin says that it is stuck. */
async function interrupted(files, signal, ...options) {
  const folder = folderWith({ "graph.yaml": link(["./p.ts"]), stick: "", ...files });
  const { child, until, done } = start(folder, "run", "graph.yaml", "--out", "out", ...options);
  onTestFinished(() => child.kill("SIGKILL"));
  await until(/stuck/);
  child.kill(signal);
  const ended = await done;
  expect(ended.stderr).not.toMatch(/\n +at |debugger/);
  return { ...ended, folder, has: (name) => existsSync(join(folder, "out", name)) };
}

it.each([
  ["SIGINT", 1],
  ["SIGTERM", 1],
  ["SIGINT", 3],
])("ends an endless frame on %s with %i workers, and keeps the frames before it", async (signal, workers) => {
  const first = `if (existsSync("stick")) {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    if (existsSync("out/checkpoint-1.json")) { ${LOOP} }
  }`;
  const plugin = NODE + pluginText({ first });
  const options = ["--frames", 1e8, "--workers", workers];
  const { status, folder, has } = await interrupted({ "p.ts": plugin }, signal, ...options);
  expect(status).toBe(130);
  expect(has("report.html")).toBe(true);
  const { complete, points } = JSON.parse(readFileSync(join(folder, "out/results.json"), "utf8"));
  expect(complete).toBe(false);
  expect(points[0].frames).toBeGreaterThan(0);
  rmSync(join(folder, "stick"));
  const frames = points[0].frames + 100;
  const resumed = await chirpflow(
    folder,
    "run",
    "graph.yaml",
    "--out",
    "out",
    "--resume",
    "--frames",
    frames,
    "--json",
  );
  expect(resumed.stderr).toContain(`Resuming after ${points[0].frames} frames`);
  expect(JSON.parse(resumed.stdout).points).toEqual((await runJson(folder, "graph.yaml", "--frames", frames)).points);
});

const PORTS = 'inputs: { in: "bits" }, outputs: { out: "bits" }';
const READER = {
  plugins: ["./p.ts"],
  blocks: { a: { type: "mine" }, b: { type: "null_sink" } },
  connections: ["a -> b"],
};
const reader = (read) =>
  block(`params: { count: { type: "integer", default: 8, description: "Items." } }, outputs: { out: "bits" },
    reader: async () => ({ read() { ${read} }, close: () => new Promise(() => {}) })`);

it.each([
  ["a plugin's module", { "p.ts": NODE + LOOP }],
  ["check", { "p.ts": block(`${PORTS}, check() { ${LOOP} }, create: () => ({ work() {} })`) }],
  ["create", { "p.ts": block(`${PORTS}, create() { ${LOOP} }`) }],
  ["a reader", { "p.ts": reader(LOOP), "graph.yaml": READER }],
  ["a read that is never answered", { "p.ts": reader(`${SAY} return new Promise(() => {});`), "graph.yaml": READER }],
  [
    "a measurement's result",
    {
      "p.ts": block(`${PORTS}, create: () => ({ work() {}, collect: () => 0 }),
        measure: { merge: () => 0, result() { ${LOOP} } }`),
    },
  ],
])("ends a run that is stuck in %s", async (_, files) => {
  expect((await interrupted(files, "SIGTERM", "--workers", 1)).status).toBe(130);
});

it("ends a run that is held in a system call by the signal itself, which a shell gives as 130", async () => {
  const plugin = NODE + pluginText({ first: `${SAY} execSync("sleep 8", { stdio: "ignore" });` });
  expect((await interrupted({ "p.ts": plugin }, "SIGTERM", "--workers", 1)).signal).toBe("SIGINT");
});

it("ends a run that waits for standard input", async () => {
  const graph = {
    plugins: ["./p.ts"],
    blocks: { a: { type: "file_source", path: "-", format: "bits", count: 8 }, b: { type: "mine" } },
    connections: ["a -> b"],
  };
  const folder = folderWith({ "graph.yaml": graph, "p.ts": NODE + pluginText({ first: SAY }) });
  const { child, until, done } = start(folder, "run", "graph.yaml");
  child.stdin.write("x");
  await until(/stuck/);
  child.kill("SIGINT");
  expect((await done).status).toBe(130);
});

it("has a watched run keep its results when it is asked to stop, with no signal", async () => {
  const folder = folderWith({ "graph.yaml": smallLink() });
  const words = ["run", "graph.yaml", "--watch", "--out", "out", "--frames", "1e9", "--workers", "1"];
  const child = fork(BIN, words, { cwd: folder, env: { CHIRPFLOW_WATCHED: "1" }, execArgv: [], silent: true });
  onTestFinished(() => child.kill("SIGKILL"));
  await waitFor(() => existsSync(join(folder, "out/checkpoint-1.json")));
  child.send("interrupt");
  expect(await once(child, "exit")).toEqual([130, null]);
  expect(existsSync(join(folder, "out/report.html"))).toBe(true);
});
