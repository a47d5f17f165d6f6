import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { folderWith, IMPORT } from "../host/plugin/support.ts";
import { start, waitFor } from "../support/cli.ts";

const GRAPH = `version: 1
blocks:
  in: { type: file_source, path: in.f32, format: rf32 }
  part: { type: ./part.yaml }
  out: { type: file_sink, path: out.f32, format: rf32 }
connections: [in -> part -> out]
`;
const PART = `version: 1
inputs: { in: fir }
outputs: { out: fir }
blocks: { fir: { type: fir, taps: taps.csv } }
`;

it("runs again on each save, outlives broken ones, ignores its own outputs, and ends on Ctrl-C", async () => {
  const folder = folderWith({ "graph.yaml": GRAPH, "part.yaml": PART });
  const path = (name) => join(folder, name);
  writeFileSync(path("in.f32"), Float32Array.of(1));
  const { child, done, output } = start(folder, "run", "graph.yaml", "--watch", "--workers", 1);
  onTestFinished(() => child.kill());
  const runs = () => output.stderr.split("Watching for changes").slice(0, -1);
  let saves = 0;
  const ended = () => waitFor(() => runs().length > saves).then(() => runs()[saves]);
  /** As editors do: by renaming another file over it. */
  const save = (name, text) => {
    writeFileSync(path("draft"), text);
    renameSync(path("draft"), path(name));
    saves++;
    return ended();
  };

  expect(await ended()).toMatch(/cannot read taps\.csv/);
  expect(await save("taps.csv", "3\n")).toMatch(/taps\.csv has changed.*Report/s);
  expect(readFileSync(path("out.f32")).readFloatLE()).toBe(3);
  expect(await save("graph.yaml", `${GRAPH}plugins: [./p.ts]`)).toMatch(/graph\.yaml has changed.*no such file/s);
  expect(await save("p.ts", `${IMPORT}\nimport "./lib.ts";`)).toMatch(/p\.ts has changed.*Cannot find module/s);
  expect(await save("lib.ts", 'throw new Error("from lib");')).toMatch(/lib\.ts has changed.*from lib/s);
  child.kill("SIGINT");
  expect((await done).status).toBe(130);
  expect(output.stderr.match(/has changed/g)).toHaveLength(saves);
});

it("watches the file that a recording's core:dataset names, also before it is there", async () => {
  const folder = folderWith({
    "graph.yaml": GRAPH.replace("in.f32, format: rf32", "in.sigmf-meta").replace("./part.yaml", "skip, items: 0"),
    "in.sigmf-meta": JSON.stringify({ global: { "core:datatype": "ri8", "core:dataset": "a.dat" } }),
  });
  const { child, output } = start(folder, "run", "graph.yaml", "--watch", "--workers", 1);
  onTestFinished(() => child.kill());
  await waitFor(() => output.stderr.includes("Watching for changes"));
  writeFileSync(join(folder, "draft"), Uint8Array.of(64));
  renameSync(join(folder, "draft"), join(folder, "a.dat"));
  await waitFor(() => /a\.dat has changed.*Report/s.test(output.stderr));
  expect(readFileSync(join(folder, "out.f32")).readFloatLE()).toBe(0.5);
});
