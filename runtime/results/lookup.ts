import type { Graph } from "../block/graph.ts";
import { own, sameJson } from "../block/json.ts";
import type { FigureSpec, Point, Results, RunRecord, SeriesSpec } from "./types.ts";

/** A run's points, in the order of its sweep. */
export function pointsOf(results: Pick<Results, "points">, run: Pick<RunRecord, "name">): Point[] {
  return results.points.filter((point) => (point.run ?? run.name) === run.name);
}

const DEFAULT_FIELDS: Partial<Record<FigureSpec["kind"], string>> = { ber: "ber", ambiguity: "map", map: "map" };

/** The result field that a series of a figure draws. */
export function fieldOf(figure: Pick<FigureSpec, "kind" | "field">, series: SeriesSpec): string | undefined {
  return series.field ?? figure.field ?? own(DEFAULT_FIELDS, figure.kind);
}

/** Splits `BLOCK.FIELD`. A field can hold dots, and a block's name cannot. */
export function blockAndField(path: string): [block: string, field: string] {
  const [block, ...rest] = path.split(".");
  return [block, rest.join(".")];
}

/** The resolved flowgraph of a run's point number `index`. */
export function graphOf({ graph, changes }: RunRecord, index: number): Graph {
  const change = index === 0 ? [] : changes[index - 1];
  if (!Array.isArray(change)) return change;
  return { ...graph, blocks: graph.blocks.map((block) => change.find(({ name }) => name === block.name) ?? block) };
}

/** The short form of `graph` that `graphOf` restores. */
export function changeFrom(first: Graph, graph: Graph): RunRecord["changes"][number] {
  const outline = ({ blocks, groups }: Graph) => [blocks.map(({ name }) => name), groups];
  if (!sameJson(outline(first), outline(graph))) return graph;
  return graph.blocks.filter((block, i) => !sameJson(block, first.blocks[i]));
}
