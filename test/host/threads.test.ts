import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { recruiter, threadPool } from "../../host/threads/pool.ts";
import { runJson } from "../support/cli.ts";
import { loadGraph, resultsOf, scratch, writeGraph } from "../support/graph.ts";
import { smallLink } from "../support/links.ts";

it("gives the same points and files on threads as on one", async () => {
  const outcome = async (options) => {
    const path = join(scratch(), "received.cf32");
    const extra = { sink: { type: "file_sink", path }, spectrum: { type: "psd" } };
    const document = smallLink({
      fading: true,
      extra,
      wires: ["noise -> sink", "noise -> spectrum"],
      stop: { bit_errors: 40000 },
    });
    const { points } = await resultsOf(await loadGraph(document), options);
    return { points, file: readFileSync(path).toString("base64") };
  };
  expect(await outcome({ cluster: threadPool(3, []) })).toEqual(await outcome());
});

it("gives the same points for any --workers", async () => {
  const args = ["afbm_link", "--set", "snr_db=20", "--frames", 3000];
  const [one, three] = await Promise.all([1, 3].map((workers) => runJson(scratch(), ...args, "--workers", workers)));
  expect(one.timing.workers).toBe(1);
  expect(three.points).toEqual(one.points);
});

it("starts no thread for a tiny run", async () => {
  expect(recruiter([], 4)(0.05, 0.01)).toBeUndefined();
  expect(recruiter([], 1)).toBeUndefined();
  const pool = recruiter([], 4)(60, 0.01);
  await pool.run({
    graph: '{"blocks":[],"groups":[]}',
    seed: 1,
    profile: false,
    batches: [{ first: 0, frames: 1, chunks: {} }],
  });
  expect(pool.workers).toBe(3);
  await pool.close();
  const folder = scratch();
  expect((await runJson(folder, writeGraph(smallLink(), folder), "--frames", 1, "--workers", 4)).timing.workers).toBe(
    1,
  );
});
