import type { Experiment, RunSpec } from "../load/spec.ts";
import { changeFrom } from "../results/lookup.ts";
import type { Point, RunRecord, StopRule } from "../results/types.ts";
import { paceOf } from "../schedule/pace.ts";
import { PointRun, type SavedPoint } from "./point-run.ts";
import { withDefaults } from "./stop.ts";

/** A point in its place among all those of an experiment. */
export interface Entry {
  run: RunSpec;
  point: PointRun;
  /** With `skip_below`: the point before it on its curve, whose BER decides whether it runs. */
  after?: PointRun;
}

export function stopRuleOf({ registry }: Experiment, { stop, points }: RunSpec): StopRule {
  const readsInput = points.every(({ graph }) => paceOf(graph, registry).ends);
  return withDefaults(stop, readsInput);
}

export function entriesOf(experiment: Experiment, saved: readonly SavedPoint[] = []): Entry[] {
  const entries: Entry[] = [];
  for (const run of experiment.runs) {
    const rule = stopRuleOf(experiment, run);
    const lastOnCurve = new Map<string, PointRun>();
    for (const spec of run.points) {
      const point = new PointRun(spec, rule, experiment.registry, saved[entries.length]);
      const curve = JSON.stringify(Object.entries(spec.variables).filter(([name]) => name !== run.axis));
      entries.push({ run, point, after: rule.skip_below === undefined ? undefined : lastOnCurve.get(curve) });
      lastOnCurve.set(curve, point);
    }
  }
  return entries;
}

export function pointOf({ study }: Experiment, { run, point }: Entry): Point {
  return { ...(study && { run: run.name }), ...point.toPoint() };
}

export function recordOf(experiment: Experiment, run: RunSpec): RunRecord {
  const { points, ...record } = run;
  const [{ graph }, ...later] = points;
  return {
    ...record,
    stop: stopRuleOf(experiment, run),
    graph,
    changes: later.map((each) => changeFrom(graph, each.graph)),
  };
}
