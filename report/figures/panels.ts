import { spread } from "../data/collections.ts";
import { fieldAt, listAt, numberAt, numbersAt, toNumbers } from "../data/fields.ts";
import { leadingResult } from "../data/tables.ts";
import type { Draft } from "./draft.ts";
import { type Case, casesOf, type Series } from "./series.ts";

const MOST_PANELS = 6;
const MOST_DIAGONALS = 5;
/** Beside the strongest diagonal, one weaker than this is leakage rather than a path. */
const LEAST_SHARE = 0.05;
const RINGS = "Rings mark the strongest diagonals, each with its offset (row − column) and its share of the energy.";

/** Points in the complex plane. Each panel also gives the first of the block's columns. */
export function iqDraft(series: Series[]): Draft {
  const { cases, note } = panelCases(series);
  const panels = cases.map((each) => {
    const [re, im] = ["re", "im"].map((part) => numbersAt(fieldAt(each.result, each.field), part));
    return { title: each.label, note: leadingResult(each), re, im };
  });
  return { title: "I/Q plot", note, chart: { kind: "iq", panels: panels.filter(({ re }) => re.length > 0) } };
}

export function matrixDraft(series: Series[]): Draft {
  const { cases, note } = panelCases(series);
  const panels = cases.map(({ label, result, field }) => {
    const matrix = fieldAt(result, field);
    const all = listAt(matrix, "diagonals").map((each) => ({
      offset: numberAt(each, "offset") ?? 0,
      share: numberAt(each, "share") ?? 0,
    }));
    const diagonals = all.slice(0, MOST_DIAGONALS).filter(({ share }) => share >= LEAST_SHARE * all[0].share);
    return { title: label, db: listAt(matrix, "db").map(toNumbers), diagonals };
  });
  return {
    title: "Matrix",
    note: `${panels.some(({ diagonals }) => diagonals.length > 0) ? RINGS : ""} ${note}`.trim(),
    chart: { kind: "heat_map", panels: panels.filter(({ db }) => db.at(0)?.length) },
  };
}

/** Every series gets a panel; a long sweep is sampled evenly. */
export function panelCases(series: Series[], most = MOST_PANELS): { cases: Case[]; note: string } {
  const all = series.map(casesOf);
  const each = Math.floor(most / series.length);
  const cases = all.flatMap((ofSeries) => (each > 1 ? spread(ofSeries, each) : ofSeries.slice(-1)));
  const total = all.flat().length;
  return {
    cases: total === 1 ? [{ ...cases[0], label: "" }] : cases,
    note: cases.length < total ? `${cases.length} of ${total} points are shown.` : "",
  };
}
