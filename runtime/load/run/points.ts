import type { Problem } from "../../block/problems.ts";
import { causeOf, type Report } from "../reporting.ts";
import type { PointSpec } from "../spec.ts";

export interface PointProblems {
  variables: PointSpec["variables"];
  problems: Problem[];
}

/**
 * Reports each problem once. If only some points have it, or it differs between them, the message names the first such
 * point.
 */
export function reportPoints(points: PointProblems[], varying: string[], report: Report): void {
  const found = new Map<string, { problem: Problem; at: Set<PointProblems>; differs: boolean }>();
  for (const point of points) {
    const own = new Set<string>();
    for (const problem of point.problems) {
      const cause = causeOf(problem);
      if (own.has(cause)) continue;
      own.add(cause);
      const entry = found.get(cause) ?? { problem, at: new Set(), differs: false };
      entry.at.add(point);
      entry.differs ||= problem.message !== entry.problem.message;
      found.set(cause, entry);
    }
  }
  for (const { problem, at, differs } of found.values()) {
    const [{ variables }] = at;
    const first = varying.map((name) => `${name} = ${variables[name]}`).join(", ");
    const others = at.size > 1 ? ` and ${at.size - 1} more point${at.size > 2 ? "s" : ""}` : "";
    report(
      at.size === points.length && !differs
        ? problem
        : { ...problem, message: `${problem.message} (at ${first}${others})` },
    );
  }
}
