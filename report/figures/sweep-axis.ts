import { own } from "../../runtime/block/json.ts";
import type { Measurement } from "../data/measurements.ts";
import { varying } from "./series.ts";

const NOISE_LABELS = { ebn0_db: "Eb/N0 (dB)", snr_db: "Es/N0 (dB)" };

export interface SweepAxis {
  /** Absent when nothing was swept. */
  variable?: string;
  label: string;
  kind: "noise" | "number" | "category";
}

/** What one run's measurements are drawn against. */
export function sweepAxisOf(measurements: Measurement[]): SweepAxis {
  const { run, point } = measurements[0];
  const variable =
    run.axis !== undefined && Object.hasOwn(point.variables, run.axis) ? run.axis : varying(measurements).at(-1);
  if (variable === undefined) return { label: "", kind: "category" };
  const values = measurements.map((each) => own(each.point.variables, variable));
  if (values.some((value) => typeof value !== "number")) return { variable, label: variable, kind: "category" };
  const noise = Object.entries(NOISE_LABELS).find(([param]) =>
    measurements.every(({ graph }, i) =>
      graph.blocks.some(({ type, params }) => type === "awgn" && params[param] === values[i]),
    ),
  );
  return noise ? { variable, label: noise[1], kind: "noise" } : { variable, label: variable, kind: "number" };
}
