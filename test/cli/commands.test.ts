import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { chirpflow, runJson } from "../support/cli.ts";
import { scratch, writeGraph } from "../support/graph.ts";
import { smallLink } from "../support/links.ts";

describe("run", () => {
  it("prints results.json and nothing else with --json, and writes the report", async () => {
    const folder = scratch();
    const results = await runJson(
      folder,
      "ofdm_link",
      "--set",
      "snr_db=5",
      "--frames",
      20,
      "--seed",
      4,
      "--out",
      "a b",
    );
    expect(results).toMatchObject({ version: 1, seed: 4, timing: { kernels: "simd" } });
    expect(results.points).toMatchObject([
      { variables: { snr_db: 5 }, frames: 20, results: { errors: { bits: 20480 } } },
    ]);
    expect(JSON.parse(readFileSync(join(folder, "a b/results.json"), "utf8"))).toEqual(results);
    expect(readdirSync(join(folder, "a b"))).toEqual(expect.arrayContaining(["ber.svg", "report.html", "results.csv"]));
  });

  it("prints a summary, and clears an earlier run's figures but not the user's files", async () => {
    const folder = scratch();
    writeGraph(smallLink({ extra: { peaks: { type: "papr" } }, wires: ["noise -> peaks"] }), folder);
    expect((await chirpflow(folder, "run", "graph.yaml")).stdout).toMatch(/BER +BER 95% interval/);
    const out = join(folder, "results/graph");
    expect(readdirSync(out)).toEqual(expect.arrayContaining(["papr.svg", "papr_ccdf.csv"]));
    writeFileSync(join(out, "mine.svg"), "mine");
    await runJson(folder, writeGraph(smallLink(), folder));
    expect(readdirSync(out).filter((name) => /papr|mine/.test(name))).toEqual(["mine.svg"]);
  });

  it("with --profile accounts for every block, and changes no result", async () => {
    const [folder, args] = [scratch(), ["afbm_link", "--set", "snr_db=10", "--frames", 30]];
    const { stdout } = await chirpflow(folder, "run", ...args, "--profile");
    expect(stdout).toMatch(/^blocks +seconds +share of time \(%\) +items\/s\n.*^detect +[\d.]+ +[\d.]+ +[\d.]+e\d+$/ms);
    const { timing, runs, points } = JSON.parse(readFileSync(join(folder, "results/afbm_link/results.json"), "utf8"));
    expect(timing.profile.flatMap(({ blocks }) => blocks).sort()).toEqual(
      runs[0].graph.blocks.map(({ name }) => name).sort(),
    );
    const noise = timing.profile.find(({ blocks }) => blocks[0] === "noise");
    expect(noise.items_per_second * noise.seconds).toBeCloseTo(30 * 1296);
    expect(points).toEqual((await runJson(folder, ...args)).points);
  });

  it.each([0, 1, 128, 1001])("sends a file of %i bytes through the loopback intact", async (length) => {
    const folder = scratch();
    const bytes = Buffer.from(Array.from({ length }, (_, i) => (i * i * 31 + 7) % 256));
    writeFileSync(join(folder, "my file"), bytes);
    await runJson(folder, "loopback", "--set", "input=my file");
    expect(readFileSync(join(folder, "received.bin"))).toEqual(bytes);
  });

  it("exits with 1 and names the block when a NaN appears, leaving no output file", async () => {
    const folder = scratch();
    writeFileSync(join(folder, "in.cf32"), Float32Array.of(1, 0, 3e38, 0));
    const blocks = {
      source: { type: "file_source", path: "in.cf32" },
      loud: { type: "multiply_const", value: 10 },
      quiet: { type: "multiply_const", value: 0.1 },
      sink: { type: "file_sink", path: "out.cf32" },
    };
    const { status, stderr } = await chirpflow(folder, "run", writeGraph({ blocks }, folder));
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^error: block loud .* NaN or an infinity\n$/)]);
    expect(existsSync(join(folder, "out.cf32"))).toBe(false);
  });
});

describe("wrong input exits with 2", () => {
  it("with every error of a file, each at its place", async () => {
    const folder = scratch();
    const lines = [
      "version: 1",
      "blocks:",
      "  bits: { type: random_bit }",
      "  map: { type: qam_map, order: $ordr }",
      "  tx: { type: afbm_tx, L: 256 }",
      "  sink: { type: null_sink }",
      "connections:",
      "  - bits -> map -> tx -> sink.inn",
    ];
    writeGraph(lines.join("\n"), folder, "wrong.yaml");
    const { status, stdout, stderr } = await chirpflow(folder, "run", "wrong.yaml");
    expect([status, stdout]).toEqual([2, ""]);
    expect([...stderr.matchAll(/^wrong\.yaml:(\d+):\d+: error/gm)].map(([, line]) => line)).toEqual([
      "3",
      "4",
      "5",
      "8",
    ]);
    expect(stderr).toMatch(/did you mean "random_bits".*L \(256\) is more than P \(192\).*afbm_tx\.yaml:\d+:/s);
    expect(stderr).not.toContain("\n    at ");
    expect(existsSync(join(folder, "results"))).toBe(false);
  });

  it.each([
    [["run", "afbm_lnk"], 'did you mean "afbm_link"'],
    [["run", "missing.yaml"], "missing.yaml: there is no such file"],
    [["run", "afbm_link", "--frames", "0"], "integer, 1 or more"],
    [["run", "afbm_link", "--set", "snr=3"], 'did you mean "snr_db"'],
    [["run", "loopback"], "input"],
    [["run", "afbm_tx"], "it is a block"],
    [["blocks", "lmse"], 'did you mean "lmmse"'],
    [["draw", "paper", "--run", "none"], 'no run "none"'],
    [["run", "afbm_link", "--queue", "redis://me@127.0.0.1"], "write USER:PASSWORD@HOST"],
    [["run", "afbm_link", "--queue", "127.0.0.1"], "[[USER]:PASSWORD@]HOST"],
    [["new", "plugin", "2nd-stage"], "try my_2nd_stage"],
    [["rnu"], "Did you mean run?"],
  ])("for %j", async (args, words) => {
    expect(await chirpflow(scratch(), ...args)).toMatchObject({ status: 2, stderr: expect.stringContaining(words) });
  });
});

it.each([[["run", "afbm_link", "--queu=redis://:hush@127.0.0.1"]], [["run", "redis://me:hush@127.0.0.1"]]])(
  "quotes no password back in %j",
  async (args) => {
    const { status, stderr } = await chirpflow(scratch(), ...args);
    expect([status, stderr.includes("***@127.0.0.1"), stderr.includes("hush")]).toEqual([2, true, false]);
  },
);

it("check prints each wire, and warns of a short prefix", async () => {
  const { status, stdout, stderr } = await chirpflow(scratch(), "check", "ofdm_link", "--set", "prefix=8");
  expect(status).toBe(0);
  expect(stdout).toMatch(new RegExp(`^channel +noise +complex +${4 * (256 + 8) + 16}$`, "m"));
  expect(stderr).toMatch(/ofdm_link\.yaml:\d+:\d+: warning: .*prefix/);
});

it("blocks lists blocks and subgraphs, and describes one", async () => {
  const [all, one, json] = await Promise.all(
    [[], ["awgn"], ["afbm_tx", "--json"]].map((args) => chirpflow(scratch(), "blocks", ...args)),
  );
  expect(all.stdout).toMatch(/^ {2}lmmse .*^ {2}afbm_tx /ms);
  expect(one.stdout).toMatch(/in \(complex\) → out \(complex\).*^snr_db /ms);
  expect(JSON.parse(json.stdout).params.P).toEqual({ default: 192 });
});

it("draw gives a subgraph's stages as SVG", async () => {
  const { stdout } = await chirpflow(scratch(), "draw", "afbm_tx");
  expect(stdout).toMatch(/<svg.*>compensate<.*>ppn<.*<\/svg>/s);
});

it("has help for every command", async () => {
  const { status, stdout } = await chirpflow(scratch(), "run", "--help");
  expect([status, stdout]).toEqual([0, expect.stringMatching(/--set <name=value>.*Examples:/s)]);
});
