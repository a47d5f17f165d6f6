import { own } from "../../runtime/block/json.ts";
import type { FigureSpec } from "../../runtime/results/types.ts";
import { distinct, groupBy } from "../data/collections.ts";
import { fieldWords, isLogarithmic, isReference } from "../data/field-words.ts";
import { numberAt } from "../data/fields.ts";
import type { Measurement } from "../data/measurements.ts";
import type { Axis, Curve, Sample } from "../plot/chart.ts";
import { brief, scientific, valueText } from "../text/numbers.ts";
import { counted } from "../text/plain.ts";
import { type Draft, overridden } from "./draft.ts";
import { labelOf, type Series, varying } from "./series.ts";
import { type SweepAxis, sweepAxisOf } from "./sweep-axis.ts";

type Reading = Omit<Sample, "x">;

interface Quantity {
  title: string;
  axis: Axis;
  read(measurement: Measurement): Reading | undefined;
}

/** A scalar result against the sweep. Runs swept over different quantities cannot share axes and get a chart each. */
export function sweepDrafts(figure: FigureSpec, allSeries: Series[]): Draft[] {
  const swept = allSeries.map((series) => ({
    series,
    axis: sweepAxisOf(series.measurements),
    quantity: quantityOf(series.field),
  }));
  // By labelling the axis, a study says that its runs' variables are one quantity whatever their names.
  const groups = groupBy(swept, ({ axis }) => [axis.kind, axis.kind !== "noise" && figure.x?.label ? "" : axis.label]);
  return groups.map((group, index) => {
    const { kind, label } = group[0].axis;
    const categories: string[] | undefined = kind === "category" ? [] : undefined;
    const curves = group.flatMap(({ series, axis, quantity }) => curvesOf(series, axis, quantity, categories));
    const x = overridden({ label, categories }, index === 0 ? figure.x : undefined);
    const measured = group.filter(({ series }) => !isReference(series.field));
    const quantities = (measured.length > 0 ? measured : group).map(({ quantity }) => quantity);
    const y = {
      label: distinct(quantities.map(({ axis }) => axis.label)).join(", "),
      log: quantities.every(({ axis }) => axis.log),
    };
    return {
      title: distinct(quantities.map(({ title }) => title)).join(", "),
      note: noteOn(curves, kind),
      chart: { kind: "lines", dense: false, x, y: overridden(y, figure.y), curves },
    };
  });
}

/** One curve for each combination of the other swept variables. New categories are appended to `categories`. */
function curvesOf(series: Series, axis: SweepAxis, quantity: Quantity, categories?: string[]): Curve[] {
  const others = varying(series.measurements).filter((name) => name !== axis.variable);
  return groupBy(series.measurements, ({ point }) => others.map((name) => own(point.variables, name))).map((points) => {
    const label = labelOf(series, points[0], others);
    const samples = points.flatMap((measurement): Sample[] => {
      const { variables, frames, stopped_by } = measurement.point;
      const value = axis.variable === undefined ? label : (own(variables, axis.variable) ?? "");
      const reading = quantity.read(measurement);
      if (!reading) return [];
      if (categories && !categories.includes(valueText(value))) categories.push(valueText(value));
      const lines = [
        ...(axis.variable === undefined ? [] : [`${axis.label}: ${valueText(value)}`]),
        ...reading.lines,
        `${counted(frames, "frame")}${stopped_by === "unfinished" ? ", unfinished" : ""}`,
      ];
      return [{ ...reading, x: categories ? categories.indexOf(valueText(value)) : Number(value), lines }];
    });
    return { label, samples: samples.sort((a, b) => a.x - b.x), ...(isReference(series.field) && { reference: true }) };
  });
}

function noteOn(curves: Curve[], kind: SweepAxis["kind"]): string {
  const notes = curves
    .flatMap(({ samples }) => samples)
    .flatMap(({ bound, high }) => {
      if (bound) return ["An open downward triangle is the upper bound at a point with no errors."];
      return high === undefined ? [] : [`${kind === "category" ? "Bars" : "Bands"} are 95% confidence intervals.`];
    });
  return distinct(notes).join(" ");
}

const BER: Quantity = {
  title: "Bit error rate",
  axis: { label: "Bit error rate", log: true },
  read({ result }) {
    const [ber, low, high, errors, bits] = ["ber", "ber_low", "ber_high", "bit_errors", "bits"].map((field) =>
      numberAt(result, field),
    );
    if (ber === undefined) return undefined;
    const count =
      errors === undefined || bits === undefined ? [] : [`${counted(errors, "error")} in ${counted(bits, "bit")}`];
    if (ber === 0 && high !== undefined)
      return { y: high, bound: true, lines: [`BER < ${scientific(high)}`, ...count] };
    return { y: ber, low, high, lines: [`BER: ${scientific(ber)}`, ...intervalLine(low, high, scientific), ...count] };
  },
};

export function quantityOf(field: string): Quantity {
  if (field === "ber") return BER;
  const [title, label] = fieldWords(field);
  return {
    title,
    axis: { label, log: isLogarithmic(field) },
    read({ result }) {
      // The ends of an interval are named after its field: `db_at_low.1e-3` for `db_at.1e-3`.
      const [y, low, high] = ["", "_low", "_high"].map((end) => numberAt(result, field.replace(/\.|$/, `${end}$&`)));
      return y === undefined
        ? undefined
        : { y, low, high, lines: [`${label}: ${brief(y)}`, ...intervalLine(low, high, brief)] };
    },
  };
}

export function intervalLine(
  low: number | undefined,
  high: number | undefined,
  format: (value: number) => string,
): string[] {
  return low === undefined || high === undefined ? [] : [`95% interval: ${format(low)} to ${format(high)}`];
}
