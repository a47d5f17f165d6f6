import { pointsOf } from "../runtime/results/lookup.ts";
import type { FigureSpec, Results } from "../runtime/results/types.ts";
import { type Overlay, sourcesOf } from "./data/sources.ts";
import { deriveFigures } from "./figures/derive.ts";
import { mergeFigures } from "./figures/merge.ts";
import { uniqueNamer } from "./text/names.ts";

/** Merges saved results into one that a report draws with like measurements on the same axes. */
export function overlay(inputs: { label: string; results: Results }[]): Results {
  if (inputs.length === 0) throw new RangeError("An overlay needs at least one result.");
  const uniqueLabel = uniqueNamer((label, count) => `${label} (${count})`);
  const uniqueRun = uniqueNamer();
  const labels = inputs.map(({ label }) => uniqueLabel(label));
  const parts = inputs.map(({ results }, i) => relabelled(results, labels[i], uniqueRun));
  const merged: Overlay = {
    ...parts[0],
    title: parts.every(({ title }) => title === parts[0].title) ? parts[0].title : `Comparison of ${labels.join(", ")}`,
    description: parts.every(({ description }) => description === parts[0].description)
      ? parts[0].description
      : undefined,
    complete: parts.every(({ complete }) => complete),
    points: parts.flatMap(({ points }) => points),
    runs: parts.flatMap(({ runs }) => runs),
    figures: figuresOf(parts),
    tables: parts.flatMap(({ tables }) => tables ?? []),
    warnings: parts.flatMap(({ warnings }) => warnings),
    sources: parts.flatMap(({ sources }) => sources),
  };
  return merged;
}

/** The studies' own figures lead, and the measurements of plain flowgraphs join them. */
function figuresOf(parts: Results[]): FigureSpec[] | undefined {
  const asked = parts.flatMap(({ figures }) => (figures ? [figures] : []));
  if (asked.length === 0) return undefined;
  const plain = parts.filter(({ figures }) => !figures);
  const [runs, points] = [plain.flatMap((part) => part.runs), plain.flatMap((part) => part.points)];
  const all = { runs: parts.flatMap((part) => part.runs) };
  return [...asked, deriveFigures({ ...parts[0], runs, points })].reduce((a, b) => mergeFigures(all, a, b));
}

function relabelled(results: Results, label: string, uniqueRun: (name: string) => string): Overlay {
  const single = results.runs.length === 1;
  const prefixed = (text: string) => `${label}: ${text}`;
  const names = new Map(results.runs.map(({ name }) => [name, uniqueRun(single ? label : `${label}/${name}`)]));
  const renamed = (run: string) => names.get(run) ?? run;
  const sources = sourcesOf(results);
  return {
    ...results,
    runs: results.runs.map((run) => ({ ...run, name: renamed(run.name), label: single ? label : prefixed(run.label) })),
    points: results.runs.flatMap((run) =>
      pointsOf(results, run).map((point) => ({ ...point, run: renamed(run.name) })),
    ),
    figures: results.figures?.map((figure) => ({
      ...figure,
      series: figure.series.map((each) => ({
        ...each,
        run: renamed(each.run),
        label: each.label && prefixed(each.label),
      })),
    })),
    tables: results.tables?.map((table) => ({ ...table, title: prefixed(table.title ?? table.name) })),
    warnings: results.warnings.map(prefixed),
    sources: sources.map((source) => ({
      ...source,
      label: sources.length === 1 ? label : prefixed(source.label),
      runs: source.runs.map(renamed),
    })),
  };
}
