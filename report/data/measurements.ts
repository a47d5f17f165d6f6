import type { Display } from "../../runtime/block/display.ts";
import type { Graph } from "../../runtime/block/graph.ts";
import { type JsonObject, own } from "../../runtime/block/json.ts";
import { graphOf, pointsOf } from "../../runtime/results/lookup.ts";
import type { Point, Results, RunRecord } from "../../runtime/results/types.ts";

/** What one block measured at one point. */
export interface Measurement {
  run: RunRecord;
  point: Point;
  graph: Graph;
  block: string;
  type: string;
  result: JsonObject;
  display?: Display;
}

export function measurementsOf(results: Results, run: RunRecord): Measurement[] {
  return pointsOf(results, run).flatMap((point, index) => {
    const graph = index <= run.changes.length ? graphOf(run, index) : run.graph;
    return Object.entries(point.results).map(([block, result]) => {
      const type = graph.blocks.find(({ name }) => name === block)?.type ?? "";
      return { run, point, graph, block, type, result, display: own(run.displays, type) };
    });
  });
}

export function allMeasurements(results: Results): Measurement[] {
  return results.runs.flatMap((run) => measurementsOf(results, run));
}
