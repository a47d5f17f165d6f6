import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { BUILT_IN } from "../../host/built-in.ts";
import { experimentToResume } from "../../host/checkpoint/resume.ts";
import { openCheckpoints } from "../../host/checkpoint/store.ts";
import { nodeHost } from "../../host/node-host.ts";
import { readResults } from "../../host/results/read.ts";
import { renderReport } from "../../report/index.ts";
import { loadExperiment } from "../../runtime/experiment/prepare.ts";
import { chirpflow } from "../support/cli.ts";
import { resultsOf } from "../support/graph.ts";
import { RELEASES, readJson } from "./stored.ts";
import { expectKept, upgraded } from "./support.ts";

const paramsOf = ({ runs }) => runs.map(({ graph }) => graph.blocks.map(({ params }) => params));

describe.each(RELEASES)("what release %s wrote", (release) => {
  const folder = upgraded(release);
  const stored = (...path) => join(folder, "set", ...path);
  const load = (file, set, registry = BUILT_IN) => loadExperiment(file, { host: nodeHost, registry, set });

  it.each(["high_snr", "physical", "meters"])("%s resumes to the release's unbroken points, twice", async (name) => {
    const unbroken = readJson(stored(name, "results.json"));
    const { most } = unbroken.runs[0].variables;
    const resume = async (most) => {
      const loader = (registry) => load(join(folder, `${name}.yaml`), { most }, registry);
      const { experiment } = await experimentToResume(stored(name), BUILT_IN, loader);
      const checkpoints = openCheckpoints(stored(name), experiment, true, () => {});
      expect(checkpoints.saved.some(({ frames }) => frames > most - 32)).toBe(true);
      return resultsOf(experiment, checkpoints);
    };
    await resume(most - 19);
    const resumed = await resume(most);
    expectKept(resumed.points, unbroken.points);
    expectKept(paramsOf(resumed), paramsOf(unbroken));
  });

  it("a study with a plugin resumes from the command line", async () => {
    const command = readJson(stored("study/command.json"));
    const unbroken = readJson(stored("study/results.json"));
    const done = await chirpflow(folder, ...command, "--out", "set/study", "--resume", "--json", "--workers", 1);
    expect(done).toMatchObject({ status: 0, stderr: expect.stringMatching(/Resuming after [1-9]/) });
    const resumed = JSON.parse(done.stdout);
    expectKept([resumed.points, resumed.tables], [unbroken.points, unbroken.tables]);
  });

  it.each(["high_snr", "meters", "study"])("the results of %s give a report", async (name) => {
    const files = await renderReport(readResults(join(upgraded(release), "set", name)).results);
    expect([...files.keys()]).toEqual(expect.arrayContaining(["report.html", expect.stringMatching(/\.svg$/)]));
  });

  it("a frame replays to the same wires, in place of the release's", async () => {
    const then = readJson(stored("replay/wires.json"));
    const wires = () => then.wires.map(({ file }) => readFileSync(stored("replay", file)).toString("base64"));
    const before = wires();
    const done = await chirpflow(folder, "replay", "set/physical", "--frame", then.frame, "--out", "set/replay");
    expect(done.status).toBe(0);
    const now = readJson(stored("replay/wires.json"));
    expectKept([now.wires, now.results], [then.wires, then.results]);
    expect(wires()).toEqual(before);
  });

  it("its bursts are read back by its own flowgraph", async () => {
    const output = join(folder, "received.bin");
    expect(existsSync(output)).toBe(false);
    await resultsOf(await load(stored("copies/burst_read.yaml"), { input: stored("bursts.sigmf-meta"), output }));
    expect(readFileSync(output)).toEqual(readFileSync(join(folder, "payload.txt")));
  });

  it("a program finds what it found with the release", () => {
    const printed = execFileSync(process.execPath, ["program.mjs"], { cwd: folder });
    expectKept(JSON.parse(printed), readJson(stored("program.json")));
  });
});
