import { expect, it } from "vitest";
import { resultsCsv } from "../../report/csv.ts";
import { pointTable } from "../../report/data/tables.ts";
import { runGraph } from "../support/graph.ts";

async function tableOf(blocks, sweep) {
  const results = await runGraph({
    variables: Object.fromEntries(Object.entries(sweep).map(([name, [value]]) => [name, value])),
    blocks: {
      bits: { type: "random_bits", count: 32 },
      map: { type: "qam_map" },
      tx: { type: "ifft", size: 16 },
      noise: { type: "awgn", snr_db: 5 },
      ...blocks,
    },
    connections: ["bits -> map -> tx -> noise", ...Object.keys(blocks).map((name) => `noise -> ${name}`)],
    sweep,
    stop: { frames: 2 },
  });
  for (const [i, point] of results.points.entries())
    for (const name of Object.keys(blocks)) point.results[name].unconverged_frames = i + 1;
  const header = resultsCsv(results).split("\n")[0].split(",");
  expect(new Set(header).size).toBe(header.length);
  return pointTable(results, results.runs[0]);
}

it("gives the types of a swept detector one column", async () => {
  const { columns, rows } = await tableOf(
    { detect: { type: "$detector", from: "tx" } },
    { detector: ["lmmse", "ep", "gabp"] },
  );
  expect(columns.filter((name) => name.includes("unconverged"))).toEqual(["unconverged frames"]);
  expect(rows.map((row) => row[columns.indexOf("unconverged frames")])).toEqual(["1", "2", "3"]);
});

it("tells two blocks' like columns apart, and a variable from a column of its name", async () => {
  const blocks = { a: { type: "lmmse", from: "tx" }, b: { type: "ep", from: "tx" } };
  const { columns } = await tableOf(blocks, { frames: [1, 2] });
  expect(columns).toEqual(
    expect.arrayContaining(["frames (swept)", "a unconverged frames", "b unconverged frames", "frames"]),
  );
  expect(new Set(columns).size).toBe(columns.length);
});
