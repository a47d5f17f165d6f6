import { own } from "../../runtime/block/json.ts";
import type { Measurement } from "../data/measurements.ts";
import { withUnit } from "../data/quantities.ts";
import { varying } from "./series.ts";

export interface SweepAxis {
  /** Absent when nothing was swept. */
  variable?: string;
  label: string;
  /** A `declared` axis runs along a parameter that a block has a label for. */
  kind: "declared" | "number" | "category";
}

/** What one run's measurements are drawn against. */
export function sweepAxisOf(measurements: Measurement[]): SweepAxis {
  const { run, point } = measurements[0];
  const variable =
    run.axis !== undefined && Object.hasOwn(point.variables, run.axis) ? run.axis : varying(measurements).at(-1);
  if (variable === undefined) return { label: "", kind: "category" };
  const values = measurements.map((each) => own(each.point.variables, variable));
  if (values.some((value) => typeof value !== "number")) return { variable, label: variable, kind: "category" };
  const declared = Object.entries(run.displays ?? {}).flatMap(([ofType, { params = {} }]) =>
    Object.entries(params).filter(([param]) =>
      measurements.every(({ graph }, i) =>
        graph.blocks.some(({ type, params }) => type === ofType && own(params, param) === values[i]),
      ),
    ),
  );
  if (declared.length > 0) return { variable, label: withUnit(declared[0][1]), kind: "declared" };
  return { variable, label: variable, kind: "number" };
}
