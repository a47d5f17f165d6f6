// A list or a range from --set, or from a study's set, is either the variable's value or the values of a sweep.
import type { Problem } from "../../block/problems.ts";
import type { Flowgraph } from "../flowgraph/document.ts";
import { flatten } from "../flowgraph/flatten.ts";
import type { Library } from "../library.ts";
import { attempt, type Report } from "../reporting.ts";
import { isQuotedList, isRange } from "../values/lists.ts";
import { resolve } from "../values/resolve.ts";
import type { Scope, Written } from "../values/scope.ts";
import { holdsText, stepsOf } from "./sweep.ts";

const ignore: Report = () => {};

/** The value as written, if it is a list of single values or a range. */
export function severalIn(written: Written, flowgraph: Flowgraph, name: string): Written | undefined {
  const found = attempt(ignore, () => resolve(written));
  if (!found) return undefined;
  const { node } = found;
  if (node.kind === "map") return node.entries.has("from") && node.entries.has("to") ? found : undefined;
  if (node.kind === "list") return node.items.every(({ kind }) => kind === "scalar") ? found : undefined;
  return (isRange(node) || isQuotedList(node)) && !holdsText(flowgraph, name) ? found : undefined;
}

/** Finds the `given` variables that have several values where the flowgraph takes one, and so are sweeps. */
export async function sweptBySetting(
  given: string[],
  flowgraph: Flowgraph,
  scopeAt: (point: [string, Written][]) => Scope,
  library: Library,
): Promise<string[]> {
  const { variables } = scopeAt([]);
  const open = new Map<string, Written>();
  const unset = new Set<string>();
  for (const name of given) {
    const variable = variables.get(name);
    const found = variable && severalIn(variable, flowgraph, name);
    const own = flowgraph.variables.get(name)?.node;
    if (!found || own?.kind !== "scalar") continue;
    open.set(name, found);
    if (own.value === null) unset.add(name);
  }
  const refusedAt = async (point: [string, Written][], values: [string, Written][]) => {
    const problems: Problem[] = [];
    await flatten(flowgraph, scopeAt(point), library, (problem) => problems.push(problem));
    return values.filter(([, { node }]) =>
      problems.some(({ places, warning }) => !warning && places.includes(node.place)),
    );
  };
  const first: [string, Written][] = [];
  const swept = new Set<string>();
  // One variable's error can hide another's, so each round pins the sweeps found so far to their first value.
  while (open.size > 0) {
    const refused = await refusedAt(first, [...open]);
    if (refused.length === 0) break;
    for (const [name, written] of refused) {
      open.delete(name);
      swept.add(name);
      const step = attempt(ignore, () => stepsOf(name, written, ignore, holdsText(flowgraph, name)))?.[0];
      if (step) first.push([name, step]);
    }
  }
  // If a single value is refused too, and the default is not a number, the user meant a list and one item is wrong.
  const unsure = first.filter(([name]) => holdsText(flowgraph, name) || unset.has(name));
  if (unsure.length > 0) for (const [name] of await refusedAt(first, unsure)) swept.delete(name);
  return given.filter((name) => swept.has(name));
}
