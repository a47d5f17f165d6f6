import { expect, it } from "vitest";
import { draftsOf } from "../../report/figures/by-shape.ts";
import { renderReport } from "../../report/index.ts";
import { loadGraph, resultsOf, writeGraph } from "../support/graph.ts";
import { parseSvg, textsOf } from "./svg.ts";

const flowgraph = writeGraph({
  version: 1,
  variables: { snr_db: 0 },
  blocks: {
    bits: { type: "random_bits", count: 256 },
    map: { type: "qam_map" },
    noise: { type: "awgn", snr_db: "$snr_db" },
    peaks: { type: "papr" },
    symbols: { type: "constellation", order: 4 },
  },
  connections: ["bits -> map -> noise -> peaks", "noise -> symbols"],
  sweep: { snr_db: [10, 30, 20] },
});
const study = (figure) =>
  loadGraph(JSON.stringify({ version: 1, runs: { a: { flowgraph } }, figures: [{ name: "f", ...figure }] }), {
    frames: 200,
  });
const scatter = { kind: "scatter", field: "db_at.1e-1" };

it("a scatter sets each point's result against that of another block, with bars and no line", async () => {
  const results = await resultsOf(await study({ ...scatter, against: "symbols.evm_db" }));
  const [{ chart }] = draftsOf(results, results.figures[0]);
  expect(chart.curves[0].samples.map(({ x, y, lines }) => [x, y, lines[0]])).toEqual(
    results.points.map(({ variables, results: { symbols, peaks } }) => [
      symbols.evm_db,
      peaks.db_at["1e-1"],
      `snr_db = ${variables.snr_db}`,
    ]),
  );
  const file = (await renderReport(results)).get("f.svg");
  expect(textsOf(file)).toEqual(expect.arrayContaining(["EVM (dB)", "PAPR at CCDF 1e-1 (dB)"]));
  const count = (selector) => parseSvg(file).querySelectorAll(selector).length;
  expect([".markers path", ".band line", ".line"].map(count)).toEqual([3, 3, 0]);
});

it.each([
  [scatter, /a scatter needs the key "against"/],
  [{ kind: "scatter", against: "symbols.evm_db" }, /a scatter needs the key "field"/],
  [{ ...scatter, against: "evm_db" }, /is not of the form BLOCK.FIELD/],
  [{ ...scatter, against: "symbol.evm_db" }, /run "a" has no measuring block "symbol"/],
  [{ kind: "papr", against: "symbols.evm_db" }, /against is for a scatter figure/],
])("%j is refused", async (figure, message) => {
  await expect(study(figure)).rejects.toThrow(message);
});
