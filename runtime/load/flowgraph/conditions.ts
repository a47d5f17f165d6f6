import { InputError, type Problem, show } from "../../block/problems.ts";
import { LIMITS } from "../limits.ts";
import { attempt, fail, type Report } from "../reporting.ts";
import { asExpression } from "../values/formula.ts";
import { originOf, type Scope } from "../values/scope.ts";
import { compute, prose, settle } from "../values/variables.ts";
import { isBlank } from "../yaml/node.ts";
import { blankWarning } from "../yaml/shape.ts";
import type { Condition } from "./document.ts";
import { itemsIn } from "./list-items.ts";

/** Works out every variable, and checks the conditions on them. */
export function checkVariables(scope: Scope, conditions: Condition[], report: Report): void {
  let items = 0;
  for (const [name, variable] of scope.variables) {
    // A short range can expand to a huge list, so stop once the lists so far exceed the limit.
    if (items > LIMITS.listItems) break;
    items += itemsIn(attempt(report, () => settle(name, variable))?.value ?? null);
    const places = [...variable.scope.via, variable.node.place];
    if (isBlank(variable.node))
      report(blankWarning(`variable "${name}"`, "leaves parameters at their defaults", places));
  }
  const spoilt = new Map<string, Problem>();
  for (const condition of conditions) {
    const problem = attempt(report, () => breach(condition, scope));
    if (!problem) continue;
    report(problem);
    if (!condition.warning) for (const { name } of asExpression(condition.require).names) spoilt.set(name, problem);
  }
  if (spoilt.size === 0) return;
  // Any use of these variables fails with the condition's error, and adds no error of its own.
  for (const [name, variable] of scope.variables) {
    const problem = spoilt.get(name);
    if (problem) variable.outcome = new InputError([problem]);
    else if (!(variable.outcome instanceof InputError)) variable.outcome = undefined;
  }
}

function breach({ require, message, fix, warning }: Condition, scope: Scope): Problem | undefined {
  const { value, used } = compute(require, scope, asExpression);
  if (typeof value !== "boolean") {
    fail(
      [...scope.via, require.place],
      `a condition must be true or false, not ${show(value)}`,
      "compare it, as in $L > 0",
    );
  }
  if (value) return undefined;
  const { places } = originOf({ node: require, scope }, used, Number.POSITIVE_INFINITY);
  return { message: prose(message, scope), fix: fix && prose(fix, scope), places, ...(warning && { warning }) };
}
