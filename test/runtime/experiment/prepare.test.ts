import { expect, it } from "vitest";
import { BUILT_IN } from "../../../host/built-in.ts";
import { nodeHost } from "../../../host/node-host.ts";
import { loadFlatGraphs } from "../../../runtime/load/experiment.ts";
import { planGraph } from "../../../runtime/plan/plan.ts";
import { writeGraph } from "../../support/graph.ts";

const load = () =>
  loadFlatGraphs(
    writeGraph({
      variables: { size: 4 },
      sweep: { size: [4, 8] },
      blocks: { source: { type: "null_source" }, dft: { type: "fft", size: "$size" } },
    }),
    { host: nodeHost, registry: BUILT_IN },
  );

it("loads a flat graph for each point, and leaves its sizes to the planner", async () => {
  const loading = load();
  const counts = [];
  let next = await loading.next();
  for (; !next.done; next = await loading.next(planGraph(next.value.flat)))
    counts.push(next.value.flat.blocks[0].params.count);
  expect(counts).toEqual([undefined, undefined]);
  expect(next.value.runs[0].points.map(({ graph }) => graph.blocks[0].params.count)).toEqual([4, 8]);
});

it("stops at the first point whose plan exceeds a limit", async () => {
  const loading = load();
  const { value } = await loading.next();
  await expect(loading.next({ ...planGraph(value.flat), numbers: 2 ** 26 + 1 })).rejects.toThrow("numbers in results");
});
