import type { Graph, GraphBlock } from "../../runtime/block/graph.ts";
import { type JsonObject, own } from "../../runtime/block/json.ts";
import { fieldOf } from "../../runtime/results/lookup.ts";
import type { FigureSpec, Results } from "../../runtime/results/types.ts";
import { distinct, groupBy } from "../data/collections.ts";
import { fieldWords, isReference } from "../data/field-words.ts";
import { numberAt } from "../data/fields.ts";
import { curveAt, cutAt, mapAt } from "../data/levels.ts";
import { type Measurement, measurementsOf } from "../data/measurements.ts";
import { assignments } from "../text/numbers.ts";

/** One block of one run, over the run's points. */
export interface Series {
  /** What sets it apart from the figure's other series; empty if there are none. */
  names: string[];
  /** The result field to draw, for the kinds of figure that draw any block's. */
  field: string;
  measurements: Measurement[];
}

const READERS = {
  curve: (result: JsonObject, field: string) => numberAt(result, field) ?? curveAt(result, field),
  scatter: numberAt,
  cut: cutAt,
  map: mapAt,
};

export function seriesOf(results: Results, figure: FigureSpec): Series[] {
  const read = own<(typeof READERS)[keyof typeof READERS]>(READERS, figure.kind);
  const found = figure.series.flatMap((spec) => {
    const field = fieldOf(figure, spec) ?? "";
    const fits = ({ type, result }: Measurement) => (read ? read(result, field) !== undefined : type === figure.kind);
    const run = results.runs.find(({ name }) => name === spec.run);
    const all = run ? measurementsOf(results, run) : [];
    const chosen = all.filter(spec.block === undefined ? fits : ({ block }) => block === spec.block);
    return groupBy(chosen, ({ block }) => block).map((measurements) => ({ spec, field, measurements }));
  });
  const fields = distinct(found.map(({ field }) => field));
  // Beside its bound, a result needs no more words than the axis has.
  const isMixed = (field: string) =>
    fields.some((other) => other !== field && (isReference(field) || !isReference(other)));
  return found.map(({ spec, field, measurements }) => {
    const [{ run, block }] = measurements;
    const label = spec.label ?? (results.runs.length > 1 ? run.label : undefined);
    const alike = found.filter((other) => other.spec.run === spec.run && other.spec.label === spec.label);
    const names = [
      label,
      alike.filter((other) => other.field === field).length > 1 && block,
      isMixed(field) &&
        (spec.label === undefined || alike.some((other) => other.field !== field)) &&
        fieldWords(field)[1],
    ];
    return { names: names.flatMap((name) => name || []), field, measurements };
  });
}

/** A legend's words for a series at the given values of some swept variables. */
export function labelOf({ names }: Series, { run, point }: Measurement, variables: string[]): string {
  const values = Object.entries(point.variables).filter(([name]) => variables.includes(name));
  return [...names, ...(values.length > 0 ? [assignments(values)] : [])].join(", ") || run.label;
}

/** The swept variables that take more than one value among these measurements. */
export function varying(measurements: Measurement[]): string[] {
  const names = distinct(measurements.flatMap(({ point }) => Object.keys(point.variables)));
  return names.filter((name) => distinct(measurements.map(({ point }) => own(point.variables, name))).length > 1);
}

export interface Case extends Measurement {
  label: string;
  field: string;
}

/**
 * The points that differ in what feeds the block. An SNR sweep measures a transmitter's PAPR again
 * at every point; such repeats give one case, the one with the most frames.
 */
export function casesOf(series: Series): Case[] {
  const repeats = groupBy(series.measurements, ({ graph, block, type }) =>
    // Noise is no part of an effective channel.
    upstreamOf(graph, block).filter((each) => type !== "effective_channel" || each.type !== "awgn"),
  );
  const irrelevant = repeats.flatMap(varying);
  const best = repeats.map((group) => group.reduce((a, b) => (b.point.frames > a.point.frames ? b : a)));
  const relevant = varying(best).filter((name) => !irrelevant.includes(name));
  const unambiguous = distinct(best.map((each) => labelOf(series, each, relevant))).length === best.length;
  return best.map((each) => ({
    ...each,
    field: series.field,
    label: labelOf(series, each, unambiguous ? relevant : varying(best)),
  }));
}

/** A block, and all that its inputs or its linear system depend on. */
function upstreamOf({ blocks }: Graph, name: string): GraphBlock[] {
  const names = new Set([name]);
  for (const next of names) {
    const block = blocks.find((each) => each.name === next);
    for (const source of Object.values(block?.inputs ?? {})) names.add(source.block);
    for (const member of block?.system ?? []) names.add(member);
  }
  return blocks.filter((block) => names.has(block.name));
}
