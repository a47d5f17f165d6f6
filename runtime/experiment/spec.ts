import type { Registry } from "../block/define.ts";
import type { Graph } from "../block/graph.ts";
import type { Scalar } from "../block/json.ts";
import type { Problem } from "../block/problems.ts";
import type { FigureSpec, Point, RunRecord, Table } from "../results/types.ts";

/** A loaded flowgraph or study: valid, sized at every point, and ready to run. */
export interface Experiment {
  title: string;
  description?: string;
  /** Whether it is a study, whose points name their runs. */
  study: boolean;
  seed: number;
  runs: RunSpec[];
  /** The built-in blocks and those of every plugin. */
  registry: Registry;
  /** The plugins as `Host.loadPlugin` takes them. */
  plugins: string[];
  /** Every file that loading read or found to be an input. */
  sources?: string[];
  figures?: FigureSpec[];
  /** Works out a study's tables. A cell whose results are missing says so. */
  tables?(points: Point[]): Table[];
  warnings: Problem[];
}

export interface RunSpec extends Omit<RunRecord, "graph" | "changes"> {
  /** Every combination of the swept variables, the last one varying fastest. */
  points: PointSpec[];
}

export interface PointSpec {
  variables: Record<string, Scalar>;
  graph: Graph;
}
