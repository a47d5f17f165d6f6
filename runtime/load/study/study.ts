import { show } from "../../block/problems.ts";
import { checkVariables } from "../flowgraph/conditions.ts";
import { type Flowgraph, isSubgraph } from "../flowgraph/document.ts";
import { findFile, openFile } from "../library.ts";
import { attempt, fail, type Report } from "../reporting.ts";
import { type LoadedRun, type Loading, loadRun } from "../run/load-run.ts";
import { checkNames, settingsIn } from "../run/settings.ts";
import type { Experiment, FlatGraphs, RunSpec } from "../spec.ts";
import { asExpression } from "../values/formula.ts";
import { placesOf, resolve } from "../values/resolve.ts";
import { newScope, type Scope } from "../values/scope.ts";
import { compute, prose } from "../values/variables.ts";
import type { ScalarNode } from "../yaml/node.ts";
import { entriesOf, namedOf } from "../yaml/shape.ts";
import { readRun, type Study, type StudyRun } from "./document.ts";
import { readFigures } from "./figures.ts";
import { asProse, type Repeat, repeater } from "./repeat.ts";
import { readTables } from "./tables.ts";

export async function* loadStudy(
  study: Study,
  loading: Loading,
): FlatGraphs<Pick<Experiment, "runs" | "figures" | "tables"> & { scope: Scope }> {
  const { report, settings, library } = loading;
  const scope = newScope(study.variables, [], 0);
  for (const [name, written] of settingsIn(scope, settings)) scope.variables.set(name, written);
  checkVariables(scope, study.conditions, report);
  const repeat = repeater(report);
  const written = runsOf(study, scope, repeat, report);

  const runs = new Map<string, RunSpec | undefined>();
  const omitted = new Set<string>();
  const units = new Map<string, LoadedRun["units"]>();
  const switchedOff = new Map<string, LoadedRun["switchedOff"]>();
  const flowgraphs: Flowgraph[] = [];
  for (const [name, run] of written) {
    runs.set(name, undefined);
    const { when, scope } = run;
    const wanted = !when || attempt(report, () => isMet(when, scope));
    if (wanted === false) omitted.add(name);
    if (!wanted) continue;
    const flowgraph = attempt(report, () => flowgraphOf(run, scope, loading));
    if (!flowgraph) continue;
    flowgraphs.push(flowgraph);
    for (const given of [run.set, run.sweep]) checkNames(given, flowgraph.variables.keys(), report);
    const { spec, ...loaded } = yield* loadRun(flowgraph, loading, name, run);
    units.set(name, loaded.units);
    switchedOff.set(name, loaded.switchedOff);
    const label = attempt(report, () => run.label && prose(asProse(run.label, scope), scope)) ?? name;
    if (spec) runs.set(name, { name, label, ...spec });
  }
  if (omitted.size === runs.size) {
    const places = [...written.values()].slice(0, 1).map(({ when, place }) => when?.place ?? place);
    fail(places, '"when" is false for every run, so there is nothing to do', "set the variables that it depends on");
  }
  if (flowgraphs.length + omitted.size === runs.size) {
    checkNames(
      settings,
      [study, ...flowgraphs].flatMap(({ variables }) => [...variables.keys()]),
      report,
    );
  }
  const context = { runs, omitted, units, switchedOff, scope, repeat, report, registry: library.registry };
  return {
    scope,
    runs: [...runs.values()].filter((run) => run !== undefined),
    ...(study.figures && { figures: readFigures(study.figures, context) }),
    ...(study.tables.length > 0 && { tables: readTables(study.tables, context) }),
  };
}

/** Every run, with those that `for` makes, and the scope of each. */
function runsOf({ runs: node }: Study, top: Scope, repeat: Repeat, report: Report) {
  const runs = new Map<string, StudyRun & { scope: Scope }>();
  const groups = node.kind === "list" ? node.items.flatMap((group) => repeat(group, top)) : [{ node, scope: top }];
  for (const group of groups) {
    for (const [text, { key, node: run }] of entriesOf(group.node, "the runs", report)) {
      if (text === "for" && (run.kind !== "map" || !run.entries.has("flowgraph"))) {
        const fix = 'put it inside one run, or make "runs" a list of groups by starting this line with "- "';
        fail([key], '"for" cannot stand directly under "runs"', fix);
      }
      for (const { node, scope } of repeat(run, group.scope)) {
        const name = prose(asProse({ kind: "scalar", value: text, text, place: key }, scope), scope);
        namedOf({ kind: "map", entries: new Map([[name, { key, node }]]), place: key }, "run", report);
        if (runs.has(name)) {
          const fix = `put a name that "for" gives into the run's name, as in \${name}_link`;
          fail([key], `two runs are called ${show(name)}`, fix);
        }
        runs.set(name, { ...readRun(node, name, key, report), scope });
      }
    }
  }
  if (runs.size === 0) fail([node.place], 'the study has no runs, since each "for" is empty');
  return runs;
}

function isMet(when: ScalarNode, scope: Scope): boolean {
  const { value } = compute(when, scope, asExpression);
  if (typeof value === "boolean") return value;
  fail([when.place], `when must be true or false, not ${show(value)}`, "compare it, as in $mine != null");
}

function flowgraphOf(
  { flowgraph: node, place }: StudyRun,
  scope: Scope,
  { library, report }: Loading,
): Flowgraph | undefined {
  if (!node) return undefined;
  const found = resolve({ node, scope });
  const places = placesOf(found);
  if (found.node.kind !== "scalar") fail(places, "flowgraph must be a path or a shipped name");
  const { text, file } = found.node;
  const document = openFile(library, findFile(library, text, file, places), [place], report);
  if (document && "runs" in document) fail(places, `${text} is a study, and a run takes a flowgraph`);
  if (document && isSubgraph(document)) {
    fail(
      places,
      `${text} has inputs or outputs, so it is a block and cannot run alone`,
      "name a flowgraph that uses it",
    );
  }
  return document;
}
