import { type Place, show } from "../../block/problems.ts";
import { blockAndField } from "../../results/lookup.ts";
import type { FigureSpec, SeriesSpec } from "../../results/types.ts";
import { suggest } from "../../suggest.ts";
import { fail } from "../reporting.ts";
import { isSwitchedOff, measuringBlocks, type StudyContext } from "./context.ts";

const EXAMPLE = "name a block and its result for the x axis, as in against: quality.sir_db";

/** A scatter figure's x axis must name a block that every one of its runs has. */
export function checkAgainst(
  { kind, against }: Pick<FigureSpec, "kind" | "against">,
  series: SeriesSpec[],
  places: (path?: string) => Place[],
  context: StudyContext,
): void {
  const { runs, registry } = context;
  if (kind !== "scatter") {
    if (against !== undefined) fail(places("against"), `against is for a scatter figure, not a ${kind} one`);
    return;
  }
  if (against === undefined) fail(places(), 'a scatter needs the key "against"', EXAMPLE);
  const [block, field] = blockAndField(against);
  if (!field) fail(places("against"), `${show(against)} is not of the form BLOCK.FIELD`, EXAMPLE);
  for (const { run } of series) {
    const points = runs.get(run)?.points;
    const names = points && [...measuringBlocks(points, registry).keys()];
    if (names && !names.includes(block) && !isSwitchedOff(run, block, context)) {
      const message = `run "${run}" has no measuring block ${show(block)}`;
      fail(places("against"), message, suggest(block, names, "measuring blocks"));
    }
  }
}
