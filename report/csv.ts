import { own } from "../runtime/block/json.ts";
import type { Point, Results } from "../runtime/results/types.ts";
import { distinct, groupBy } from "./data/collections.ts";
import { listAt, numberAt, numbersAt, scalarsOf } from "./data/fields.ts";
import { curveAt, cutAt, mapAt } from "./data/levels.ts";
import { allMeasurements, type Measurement } from "./data/measurements.ts";
import { type Cell, type CsvColumn, csvLines } from "./text/csv-table.ts";

interface CurveFile {
  file: string;
  columns: string[];
  rowsOf(measurement: Measurement): Iterable<Cell[]>;
}

/** A file of one block type's parallel lists. `fields` has the result field behind each column. */
function listsFile(file: string, ofType: string, fields: Record<string, string>): CurveFile {
  return {
    file,
    columns: Object.keys(fields),
    *rowsOf({ type, result }) {
      if (type !== ofType) return;
      const lists = Object.values(fields).map((path) => numbersAt(result, path));
      for (const i of lists[0].keys()) yield lists.map((list) => list[i]);
    },
  };
}

function* curveRows({ result }: Measurement): Generator<Cell[]> {
  for (const field of Object.keys(result)) {
    const curve = curveAt(result, field);
    if (curve) yield* curve.y.values.map((y, i) => [field, curve.x.values[i], y, curve.y.low[i], curve.y.high[i]]);
  }
}

function* cutRows({ result }: Measurement): Generator<Cell[]> {
  for (const field of Object.keys(result)) {
    const cut = cutAt(result, field);
    if (cut) for (const [i, db] of cut.db.entries()) yield [field, cut.x.values[i], db];
  }
}

function* mapRows({ result }: Measurement): Generator<Cell[]> {
  for (const field of Object.keys(result)) {
    const map = mapAt(result, field);
    if (map)
      for (const [r, row] of map.db.entries()) yield* row.map((db, i) => [field, map.x.values[i], map.y.values[r], db]);
  }
}

const DETECTION_COLUMNS = ["frame", "range", "velocity", "echo_gain_db", "echo_snr_db"];

const CURVE_FILES: CurveFile[] = [
  listsFile("papr_ccdf.csv", "papr", {
    db: "ccdf.db",
    probability: "ccdf.probability",
    low: "ccdf.low",
    high: "ccdf.high",
  }),
  listsFile("psd.csv", "psd", { frequency: "frequency", db: "db" }),
  listsFile("constellation.csv", "constellation", { re: "re", im: "im" }),
  { file: "curves.csv", columns: ["field", "x", "y", "low", "high"], rowsOf: curveRows },
  { file: "cuts.csv", columns: ["field", "x", "db"], rowsOf: cutRows },
  { file: "maps.csv", columns: ["field", "x", "y", "db"], rowsOf: mapRows },
  {
    file: "detections.csv",
    columns: DETECTION_COLUMNS,
    rowsOf: ({ type, result }) =>
      ["cfar", "target_estimator"].includes(type)
        ? listAt(result, "detections").map((each) => DETECTION_COLUMNS.map((column) => numberAt(each, column)))
        : [],
  },
];

export const CURVE_FILE_NAMES = CURVE_FILES.map(({ file }) => file);

/** One row for each point, one column for each scalar result. */
export function resultsCsv({ points }: Results): string {
  const keys = pointKeys(points);
  const scalars = points.flatMap((point, row) =>
    Object.entries(point.results).flatMap(([block, result]) =>
      scalarsOf(result).map(([path, value]) => ({ row, block, path, value })),
    ),
  );
  const measured = groupBy(scalars, ({ block }) => block)
    .flatMap((ofBlock) => groupBy(ofBlock, ({ path }) => path))
    .map((cells) => ({
      name: `${cells[0].block}_${cells[0].path}`,
      byRow: new Map(cells.map(({ row, value }) => [row, value])),
    }));
  const lines = csvLines(
    [...keys.columns, fixed("frames"), fixed("stopped_by"), ...measured],
    points.map((point, row) => [
      ...keys.cellsOf(point),
      point.frames,
      point.stopped_by,
      ...measured.map(({ byRow }) => byRow.get(row)),
    ]),
  );
  return [...lines].join("");
}

/** File name → the lines of a table with a row for each sample of each curve. Only what was measured gets a file. */
export function curveCsvs(results: Results): Map<string, Iterable<string>> {
  const measurements = allMeasurements(results);
  const files = new Map<string, Iterable<string>>();
  for (const { file, columns, rowsOf } of CURVE_FILES) {
    const curves = measurements.filter((each) => !rowsOf(each)[Symbol.iterator]().next().done);
    if (curves.length === 0) continue;
    const keys = pointKeys(curves.map(({ point }) => point));
    const rows = function* () {
      for (const curve of curves) {
        const lead = [...keys.cellsOf(curve.point), curve.block];
        for (const row of rowsOf(curve)) yield [...lead, ...row];
      }
    };
    files.set(file, csvLines([...keys.columns, ...["block", ...columns].map(fixed)], rows()));
  }
  return files;
}

function fixed(name: string): CsvColumn {
  return { name, fixed: true };
}

/** The columns that say which point a row belongs to. */
function pointKeys(points: Point[]): { columns: CsvColumn[]; cellsOf(point: Point): Cell[] } {
  const study = points.some(({ run }) => run !== undefined);
  const variables = distinct(points.flatMap((point) => Object.keys(point.variables)));
  return {
    columns: [...(study ? [fixed("run")] : []), ...variables.map((name) => ({ name }))],
    cellsOf: (point) => [...(study ? [point.run] : []), ...variables.map((name) => own(point.variables, name))],
  };
}
