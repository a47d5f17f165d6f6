import { own } from "../../runtime/block/json.ts";
import type { FigureSpec, Results } from "../../runtime/results/types.ts";
import { distinct, groupBy } from "../data/collections.ts";
import { scalarsOf } from "../data/fields.ts";
import { curveAt, cutAt, fieldsHolding, mapAt } from "../data/levels.ts";
import { allMeasurements, isKnownType, type Measurement } from "../data/measurements.ts";

const KINDS = ["ber", "papr", "psd", "constellation", "effective_channel", "ambiguity"] as const;

/** The fields of known types that get a curve of their own. */
const CURVES: Record<string, string[]> = {
  sir: ["sir_db"],
  constellation: ["evm_percent"],
  psd: ["occupied_bandwidth", "oobe_db", "aclr_db"],
  welch: ["power_db"],
  latency: ["latency"],
  cfar: ["alarm_rate"],
  target_estimator: ["alarm_rate"],
  target_errors: ["detection_rate", "range_rmse", "velocity_rmse"],
  cramer_rao: ["range_bound", "velocity_bound"],
};

/** The field whose figure a bound joins, if there is one. */
const BOUNDED: Record<string, string> = { range_bound: "range_rmse", velocity_bound: "velocity_rmse" };

/** A figure for every kind of measurement, with all the runs that made it on the same axes. */
export function deriveFigures(results: Results): FigureSpec[] {
  const measurements = allMeasurements(results);
  const standard = KINDS.map((kind): FigureSpec => {
    const runs = distinct(measurements.filter(({ type }) => type === kind).map(({ run }) => run.name));
    return { name: kind, kind, series: runs.map((run) => ({ run })) };
  });
  const figures = (kind: FigureSpec["kind"], fieldsOf: (measurement: Measurement) => string[], least = 1) => {
    const found = measurements.flatMap((each) => fieldsOf(each).map((field) => ({ ...each, field })));
    return groupBy(found, ({ type, field }) => [kind === "curve" && isKnownType(type) ? "" : type, field])
      .filter((values) => values.length >= least)
      .map((values): FigureSpec => {
        const { type, field } = values[0];
        const blocks = groupBy(values, ({ run, block }) => [run.name, block]);
        return {
          name: kind === "curve" && isKnownType(type) ? field : `${type}_${field}`,
          kind,
          field,
          series: blocks.map(([{ run, block }]) => ({ run: run.name, block })),
        };
      });
  };
  return [
    ...standard.filter(({ series }) => series.length > 0),
    ...figures("map", ({ type, result }) => (type === "ambiguity" ? [] : fieldsHolding(result, mapAt))),
    ...figures("cut", ({ result }) => fieldsHolding(result, cutAt)),
    ...figures("curve", ({ result }) => fieldsHolding(result, curveAt)),
    ...withBounds(figures("curve", curveFields, 2)),
  ];
}

function withBounds(curves: FigureSpec[]): FigureSpec[] {
  const hostOf = (bound: FigureSpec) => curves.find(({ name }) => name === own(BOUNDED, bound.name));
  return curves
    .filter((figure) => !hostOf(figure))
    .map((figure) => {
      const bounds = curves.filter((bound) => hostOf(bound) === figure);
      const added = bounds.flatMap(({ series, field }) => series.map((each) => ({ ...each, field })));
      return { ...figure, series: [...figure.series, ...added] };
    });
}

function curveFields({ type, result }: Measurement): string[] {
  const numbers = scalarsOf(result).flatMap(([path, value]) => (typeof value === "number" ? [path] : []));
  return isKnownType(type) ? numbers.filter((path) => own(CURVES, type)?.includes(path)) : numbers;
}
