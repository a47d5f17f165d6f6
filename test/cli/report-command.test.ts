import { readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { writeResults } from "../../host/results/output-folder.ts";
import { fixture, save, VERSION_1 } from "../runtime/results/saved.ts";
import { chirpflow } from "../support/cli.ts";
import { runGraph, scratch, writeGraph } from "../support/graph.ts";
import { smallLink } from "../support/links.ts";

const contents = (folder) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")]));

it("rebuilds a run's files byte for byte, and removes only an earlier report's", async () => {
  const [original, copy] = [scratch(), scratch()];
  const withPeaks = smallLink({ extra: { peaks: { type: "papr" } }, wires: ["noise -> peaks"] });
  await writeResults(copy, await runGraph(withPeaks, { frames: 200 }));
  expect(contents(copy)).toHaveProperty(["papr.svg"]);
  await chirpflow(original, "run", writeGraph(smallLink({ sweep: { snr_db: [0, 5] } })), "--frames", 20, "--out", ".");
  save(readFileSync(join(original, "results.json")), copy);
  writeFileSync(join(copy, "mine.svg"), "mine");
  expect(await chirpflow(copy, "report", ".")).toMatchObject({ status: 0, stdout: expect.stringContaining("BER") });
  const rebuilt = ["results.json", "results.csv", "report.html", "ber.svg", "flowgraph.svg"];
  const expected = Object.fromEntries(rebuilt.map((name) => [name, readFileSync(join(original, name), "utf8")]));
  expect(contents(copy)).toEqual({ ...expected, "mine.svg": "mine" });
});

it("overlays version 1 with a later release's results, named by their folders", async () => {
  const folder = scratch();
  const figures = [{ name: "eye", kind: "eye_diagram", series: [] }];
  save({ ...fixture(), seed: 77, figures }, join(folder, "later"));
  const { status, stderr } = await chirpflow(folder, "report", VERSION_1, "later", "--out", "both");
  expect(status).toBe(0);
  expect(stderr).toContain('cannot draw a "eye_diagram"');
  const files = contents(join(folder, "both"));
  expect(files).not.toHaveProperty(["results.json"]);
  expect(files["results.csv"].match(/^[\w-]+,\d+/gm)).toEqual(["version-1,10", "version-1,15", "later,10", "later,15"]);
  expect(files["ber.svg"]).toContain("version-1");
  expect(files["report.html"]).toContain("<dd>77</dd>");
});

it.concurrent.each([
  [["a", "b"], "an overlay needs a folder of its own"],
  [["a", "b", "--out", "link"], "would replace the report of b/results.json"],
  [["a", "--out", "b"], "would replace that of other results"],
  [["a", "b", "--label", "x", "--out", "c"], "1 label for 2 sources"],
  [["a", "gone", "--out", "c"], "cannot read gone: there is no such file"],
])("refuses %j, and changes nothing", async (args, cause) => {
  const folder = scratch();
  const sources = ["a", "b"].map((name) => save(fixture(), join(folder, name)));
  symlinkSync("b", join(folder, "link"));
  const before = sources.map(contents);
  const { status, stderr } = await chirpflow(folder, "report", ...args);
  expect([status, stderr]).toEqual([2, expect.stringContaining(cause)]);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect(sources.map(contents)).toEqual(before);
  expect(readdirSync(folder)).toEqual(["a", "b", "link"]);
});
