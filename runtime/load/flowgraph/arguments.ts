import { InputError, type Place, show } from "../../block/problems.ts";
import { closest, suggest } from "../../suggest.ts";
import { attempt, type Report } from "../reporting.ts";
import { newScope, type Scope, type Variable } from "../values/scope.ts";
import { settle } from "../values/variables.ts";
import { type Entries, isBlank, isNull } from "../yaml/node.ts";
import { blankWarning } from "../yaml/shape.ts";
import type { Flowgraph } from "./document.ts";

/** A subgraph's variables: the arguments, in the caller's scope, and the defaults for those that are left out or null. */
export function scopeOfCall(
  flowgraph: Flowgraph,
  type: string,
  given: Entries,
  place: Place,
  caller: Scope,
  report: Report,
): Scope {
  const scope = newScope(flowgraph.variables, [...caller.via, place], caller.rank + 1, caller.readings);
  const names = [...scope.variables.keys()];
  for (const [name, { key, node }] of given) {
    const fallback = flowgraph.variables.get(name);
    if (fallback) {
      const argument: Variable = { node, scope: caller };
      const unset = attempt(report, () => settle(name, argument))?.value === null;
      if (!unset || isNull(fallback.node)) scope.variables.set(name, argument);
      else if (isBlank(node)) report(blankWarning(`${name} of ${type}`, "takes its default", [...caller.via, key]));
      continue;
    }
    const fix = suggest(name, names, "parameters");
    const problem = { message: `${type} has no parameter ${show(name)}`, fix, places: [...caller.via, key] };
    report(problem);
    // After a misspelt argument, the intended variable's default must not cause further errors.
    const meant = closest(
      name,
      names.filter((each) => !given.has(each)),
    );
    if (meant !== undefined) scope.variables.set(meant, { node, scope: caller, outcome: new InputError([problem]) });
  }
  return scope;
}
