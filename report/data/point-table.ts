import { type JsonObject, own } from "../../runtime/block/json.ts";
import { pointsOf } from "../../runtime/results/lookup.ts";
import type { Point, Results, RunRecord } from "../../runtime/results/types.ts";
import { brief, scientific, twoDecimals, valueText } from "../text/numbers.ts";
import { distinct, groupBy } from "./collections.ts";
import { numberAt, scalarsOf } from "./fields.ts";
import { isKnownType, type Measurement, measurementsOf } from "./measurements.ts";

export interface PointTable {
  columns: string[];
  rows: string[][];
  /** How many leading columns name the point. */
  keys: number;
}

interface Reading {
  heading: string;
  text(result: JsonObject): string | undefined;
}

interface Column {
  block: string;
  types: string[];
  heading: string;
  cells: string[];
}

const MISSING = "-";

/** Runs that share a label, as one waveform's PAPR and spectrum do, are told apart by name. */
export function runHeading({ runs }: Results, { name, label }: RunRecord): string {
  return runs.filter((run) => run.label === label).length > 1 ? `${label} (${name})` : label;
}

/** A run's main results as text, the same for the terminal and the page. */
export function pointTable(results: Results, run: RunRecord): PointTable {
  const points = pointsOf(results, run);
  const variables = distinct(points.flatMap((point) => Object.keys(point.variables)));
  const measured = groupBy(measurementsOf(results, run), ({ block }) => block).flatMap((ofBlock) =>
    columnsOf(ofBlock, points),
  );
  const shown = measured.filter(({ cells }) => cells.some((cell) => cell !== MISSING));
  const headings = shown.map(({ block, types, heading }) => {
    const hasTwin = measured.some((other) => other.block !== block && other.types.some((type) => types.includes(type)));
    const isShared = shown.some((other) => other.block !== block && other.heading === heading);
    const named = hasTwin || isShared || !types.every(isKnownType);
    return named ? `${block} ${heading}` : heading;
  });
  const columns = [...headings, "frames", "stopped by"];
  return {
    keys: variables.length,
    columns: [...variables.map((name) => (columns.includes(name) ? `${name} (swept)` : name)), ...columns],
    rows: points.map((point, row) => [
      ...variables.map((name) => valueText(own(point.variables, name) ?? MISSING)),
      ...shown.map(({ cells }) => cells[row]),
      String(point.frames),
      point.stopped_by.replaceAll("_", " "),
    ]),
  };
}

/** One block's columns. Where its type is swept, the types share each column that they have in common. */
function columnsOf(measurements: Measurement[], points: Point[]): Column[] {
  const readings = groupBy(measurements, ({ type }) => type).flatMap((ofType) =>
    readingsOf(ofType[0].type, ofType).map((reading) => ({ ...reading, type: ofType[0].type })),
  );
  const measuredAt = new Map(measurements.map((each) => [each.point, each]));
  return groupBy(readings, ({ heading }) => heading).map((alike) => ({
    block: measurements[0].block,
    types: alike.map(({ type }) => type),
    heading: alike[0].heading,
    cells: points.map((point) => {
      const { type, result = {} } = measuredAt.get(point) ?? {};
      return (alike.find((reading) => reading.type === type) ?? alike[0]).text(result) ?? MISSING;
    }),
  }));
}

function readingsOf(type: string, measurements: Measurement[]): Reading[] {
  const paths = distinct(measurements.flatMap(({ result }) => scalarsOf(result).map(([path]) => path)));
  switch (type) {
    case "ber":
      return [
        { heading: "BER", text: berText },
        { heading: "95% interval", text: berInterval },
      ];
    case "papr":
      return [reading("mean PAPR (dB)", "mean_db", twoDecimals), ...paprTail(paths)];
    case "psd":
      return [
        reading("occupied band", "occupied_bandwidth", (value) => value.toPrecision(4)),
        reading("OOBE (dB)", "oobe_db", twoDecimals),
        reading("ACLR (dB)", "aclr_db", twoDecimals),
      ];
    case "welch":
      return [reading("power (dB)", "power_db", twoDecimals), peakReading(measurements)];
    case "latency":
      return [reading("latency (samples)", "latency", String)];
    case "ambiguity":
      return [...lobeReadings("delay", "zero_doppler"), ...lobeReadings("Doppler", "zero_delay")];
    case "lmmse":
    case "ep":
    case "gabp":
      return measurements.some(({ result }) => result.unconverged_frames)
        ? [reading("unconverged frames", "unconverged_frames", String)]
        : [];
    case "sir":
      return [reading("SIR (dB)", "sir_db", twoDecimals)];
    case "constellation":
      return [reading("EVM (%)", "evm_percent", twoDecimals)];
    case "cfar":
    case "target_estimator":
      return [foundReading(type, measurements), reading(`${type} alarm rate`, "alarm_rate", scientific)];
    case "target_errors":
      return [
        reading("detection rate", "detection_rate", (value) => value.toFixed(3)),
        reading("false targets per frame", "false_per_frame", brief),
        reading("RMSE (m)", "range_rmse", brief),
        reading("RMSE (m/s)", "velocity_rmse", brief),
      ];
    case "cramer_rao":
      return [reading("bound (m)", "range_bound", brief), reading("bound (m/s)", "velocity_bound", brief)];
    case "awgn":
      return [reading("bit/s/Hz", "spectral_efficiency", (value) => value.toFixed(3))];
    default:
      return isKnownType(type) ? [] : paths.map(anyScalar);
  }
}

function reading(heading: string, path: string, format: (value: number) => string): Reading {
  return {
    heading,
    text(result) {
      const value = numberAt(result, path);
      return value === undefined ? undefined : format(value);
    },
  };
}

function anyScalar(path: string): Reading {
  return {
    heading: path,
    text(result) {
      const value = new Map(scalarsOf(result)).get(path);
      return typeof value === "number" ? brief(value) : value?.toString();
    },
  };
}

/** Papers quote the level at 1e-3; a shorter run gives the deepest decade that it supports. */
function paprTail(paths: string[]): Reading[] {
  const decade = ["1e-3", "1e-2", "1e-1"].find((key) => paths.includes(`db_at.${key}`));
  return decade ? [reading(`PAPR at ${decade} (dB)`, `db_at.${decade}`, twoDecimals)] : [];
}

/** Results that have only the sum over frames get their mean from the point's frames. */
function foundReading(type: string, measurements: Measurement[]): Reading {
  const framesOf = new Map(measurements.map(({ result, point }) => [result, point.frames]));
  return {
    heading: `${type} targets per frame`,
    text(result) {
      const mean = numberAt(result, "found_per_frame") ?? Number(result.found) / (framesOf.get(result) ?? 0);
      return Number.isFinite(mean) ? brief(mean) : undefined;
    },
  };
}

function peakReading(measurements: Measurement[]): Reading {
  const inHz = distinct(measurements.map(({ result }) => result.sample_rate !== undefined));
  const unit = inHz.length > 1 ? "" : inHz[0] ? " (Hz)" : " (cycles/sample)";
  return reading(`peak${unit}`, "peak_frequency", (value) => brief(value, 6));
}

function lobeReadings(along: string, cut: string): Reading[] {
  return [
    reading(`${along} 3 dB width`, `${cut}.width_3db`, (value) => value.toPrecision(3)),
    reading(`${along} PSL (dB)`, `${cut}.psl_db`, twoDecimals),
    reading(`${along} ISLR (dB)`, `${cut}.islr_db`, twoDecimals),
  ];
}

function berText(result: JsonObject): string | undefined {
  const [ber, high] = [numberAt(result, "ber"), numberAt(result, "ber_high")];
  if (ber === 0 && high !== undefined) return `< ${scientific(high)}`;
  return ber === undefined ? undefined : scientific(ber);
}

function berInterval(result: JsonObject): string | undefined {
  const [low, high] = [numberAt(result, "ber_low"), numberAt(result, "ber_high")];
  if (low === undefined || high === undefined) return undefined;
  return numberAt(result, "ber") === 0 ? "no errors" : `[${scientific(low)}, ${scientific(high)}]`;
}

/** Columns of numbers are set flush right. */
export function isNumeric(rows: string[][], column: number): boolean {
  return rows.every((row) => /^([<>≤≥] ?)?[-−+]?([\d.]+(e[-+]?\d+)?)?$/.test(row[column] ?? ""));
}
