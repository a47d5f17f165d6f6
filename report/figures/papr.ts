import type { FigureSpec } from "../../runtime/results/types.ts";
import { extent } from "../data/collections.ts";
import { numbersAt } from "../data/fields.ts";
import type { Curve } from "../plot/chart.ts";
import { scientific, twoDecimals } from "../text/numbers.ts";
import { type Draft, overridden } from "./draft.ts";
import { type Case, casesOf, type Series } from "./series.ts";
import { intervalLine } from "./sweep.ts";

export function paprDraft(figure: FigureSpec, series: Series[]): Draft {
  const curves = series.flatMap(casesOf).map(ccdfCurve);
  const [least] = extent(curves.flatMap(({ samples }) => samples.map(({ y }) => y)).filter((y) => y > 0));
  return {
    title: "Peak-to-average power ratio",
    note: "The share of frames whose PAPR exceeds each level. Bands are 95% confidence intervals; a curve ends where its frames stop supporting it.",
    chart: {
      kind: "lines",
      dense: true,
      curves,
      x: overridden({ label: "PAPR level (dB)" }, figure.x),
      y: overridden(
        { label: "CCDF, Pr(PAPR > level)", log: true, min: 10 ** Math.min(-1, Math.floor(Math.log10(least))), max: 1 },
        figure.y,
      ),
    },
  };
}

function ccdfCurve({ label, result }: Case): Curve {
  const [db, probability, low, high] = ["db", "probability", "low", "high"].map((key) =>
    numbersAt(result, `ccdf.${key}`),
  );
  const samples = db.slice(0, probability.length).map((x, i) => ({
    x,
    y: probability[i],
    low: low.at(i),
    high: high.at(i),
    lines: [
      `Level: ${twoDecimals(x)} dB`,
      `Probability: ${scientific(probability[i])}`,
      ...intervalLine(low.at(i), high.at(i), scientific),
    ],
  }));
  return { label, samples };
}
