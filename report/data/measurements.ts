import type { Graph } from "../../runtime/block/graph.ts";
import type { JsonObject } from "../../runtime/block/json.ts";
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
}

export function measurementsOf(results: Results, run: RunRecord): Measurement[] {
  return pointsOf(results, run).flatMap((point, index) => {
    const graph = index <= run.changes.length ? graphOf(run, index) : run.graph;
    return Object.entries(point.results).map(([block, result]) => {
      const type = graph.blocks.find(({ name }) => name === block)?.type ?? "";
      return { run, point, graph, block, type, result };
    });
  });
}

export function allMeasurements(results: Results): Measurement[] {
  return results.runs.flatMap((run) => measurementsOf(results, run));
}

const KNOWN_TYPES = [
  "ber",
  "papr",
  "psd",
  "welch",
  "spectrogram",
  "sir",
  "constellation",
  "effective_channel",
  "latency",
  "ambiguity",
  "awgn",
  "lmmse",
  "ep",
  "gabp",
  "cfar",
  "target_estimator",
  "target_errors",
  "cramer_rao",
];

/** Whether a report knows what this type's fields mean. Those of any other type are shown as they come. */
export function isKnownType(type: string): boolean {
  return KNOWN_TYPES.includes(type);
}
