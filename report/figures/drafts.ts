import type { FigureSpec, Results } from "../../runtime/results/types.ts";
import type { Axis, Chart } from "../plot/chart.ts";
import { curveDrafts } from "./curve.ts";
import { cutDrafts } from "./cut.ts";
import type { Draft } from "./draft.ts";
import { mapDraft } from "./map.ts";
import { channelDraft, constellationDraft } from "./panels.ts";
import { paprDraft } from "./papr.ts";
import { psdDraft } from "./psd.ts";
import { scatterDraft } from "./scatter.ts";
import { seriesOf } from "./series.ts";
import { sweepDrafts } from "./sweep.ts";

/** The charts of a figure: none if nothing was measured for it, several if its runs cannot share an axis. */
export function draftsOf(results: Results, figure: FigureSpec): Draft[] {
  return candidates(results, figure)
    .map((draft) => ({ ...draft, chart: drawable(draft.chart) }))
    .filter(({ chart }) => (chart.kind === "lines" ? chart.curves : chart.panels).length > 0);
}

function candidates(results: Results, figure: FigureSpec): Draft[] {
  const series = seriesOf(results, figure);
  switch (figure.kind) {
    case "papr":
      return [paprDraft(figure, series)];
    case "psd":
      return [psdDraft(figure, series)];
    case "constellation":
      return [constellationDraft(series)];
    case "effective_channel":
      return [channelDraft(series)];
    case "ambiguity":
    case "map":
      return [mapDraft(figure, series)];
    case "cut":
      return cutDrafts(figure, series);
    case "scatter":
      return [scatterDraft(figure, series)];
    default:
      return [...curveDrafts(figure, series), ...sweepDrafts(figure, series)];
  }
}

/** Drops the samples that have no place on their axes, such as zero on a log scale. */
function drawable(chart: Chart): Chart {
  if (chart.kind !== "lines") return chart;
  const fits = (value: number, { log }: Axis) => Number.isFinite(value) && (!log || value > 0);
  const curves = chart.curves.map(({ samples, ...curve }) => ({
    ...curve,
    samples: samples.filter(({ x, y }) => fits(x, chart.x) && fits(y, chart.y)),
  }));
  return { ...chart, curves: curves.filter(({ samples }) => samples.length > 0) };
}
