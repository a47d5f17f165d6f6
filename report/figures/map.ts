import type { AxisSpec, FigureSpec } from "../../runtime/results/types.ts";
import { extent } from "../data/collections.ts";
import { type LevelMap, mapAt, type Ruler } from "../data/levels.ts";
import type { Draft } from "./draft.ts";
import { panelCases } from "./panels.ts";
import type { Series } from "./series.ts";

const MOST_PANELS = 12;
const RANGE_DB = 60;

/** A panel for each map, all on one colour scale. */
export function mapDraft(figure: FigureSpec, series: Series[]): Draft {
  const { cases, note } = panelCases(series, MOST_PANELS);
  const maps = cases.flatMap(({ label, result, field }) => {
    const map = mapAt(result, field);
    return map ? [{ ...cropped(map, figure), heading: label }] : [];
  });
  const panels = maps.filter(({ db }) => db.at(0)?.length);
  const [least, most] = extent(panels.flatMap(({ db }) => db.flat()).filter(Number.isFinite));
  const { label = maps.at(0)?.label ?? "", min, max } = figure.z ?? {};
  const top = max ?? Math.max(10 * Math.ceil(most / 10), (min ?? -Infinity) + 10);
  const bottom = min ?? Math.max(top - RANGE_DB, Math.min(top - 10, 10 * Math.floor(least / 10)));
  return {
    title: maps.at(0)?.title ?? figure.name,
    note,
    chart: { kind: "map", z: { label, min: bottom, max: top }, panels: least <= most ? panels : [] },
  };
}

/** The cells within the figure's limits, in ascending order. */
function cropped(map: LevelMap, figure: FigureSpec): LevelMap {
  const [x, y] = [kept(map.x, figure.x), kept(map.y, figure.y)];
  return { ...map, x, y, db: y.indices.map((row) => x.indices.map((column) => map.db[row][column])) };
}

function kept({ label, values }: Ruler, spec: AxisSpec = {}): Ruler & { indices: number[] } {
  const { min = -Infinity, max = Infinity } = spec;
  const indices = [...values.keys()]
    .filter((i) => values[i] >= min && values[i] <= max)
    .sort((a, b) => values[a] - values[b]);
  return { label: spec.label ?? label, values: indices.map((i) => values[i]), indices };
}
