import type { Registry } from "../../block/define.ts";
import { type Json, own, sameJson } from "../../block/json.ts";
import { InputError, show } from "../../block/problems.ts";
import { graphOf, pointsOf } from "../../results/lookup.ts";
import type { Point, Results, RunRecord } from "../../results/types.ts";
import { suggest } from "../../suggest.ts";
import { spells, unitsHolding } from "./matching.ts";

export interface Choice {
  run: RunRecord;
  point: Point;
  /** The point's number in its run. */
  index: number;
}

const MOST_LISTED = 24;
/** Reports print ten digits, which hides the rounding in 0.1 + 0.2. */
const DIGITS = 10;

/** The one point that a run's name and settings of the form NAME=VALUE leave. `registry` tells the units of its values. */
export function choosePoint(
  results: Results,
  runName: string | undefined,
  settings: string[],
  registry: Registry = new Map(),
): Choice {
  const runs = results.runs.filter(({ name }) => runName === undefined || name === runName);
  if (runs.length === 0) {
    const names = results.runs.map(({ name }) => name);
    throw new InputError(`there is no run ${show(runName)}`, suggest(runName ?? "", names, "runs"));
  }
  const all = runs.flatMap((run) => pointsOf(results, run).map((point, index) => ({ run, point, index })));
  const left = settings.reduce((choices, setting) => narrowed(choices, setting, registry), all);
  const [first] = left;
  if (left.every(({ run, point }) => run === first.run && sameJson(point.variables, first.point.variables)))
    return first;
  const choices = left.map((choice) => optionsFor(choice, results.runs.length > 1));
  const more = choices.length > MOST_LISTED ? `; and ${choices.length - MOST_LISTED} more` : "";
  throw new InputError(
    `${left.length} points could be meant`,
    `choose one: ${choices.slice(0, MOST_LISTED).join("; ")}${more}`,
  );
}

function narrowed(choices: Choice[], setting: string, registry: Registry): Choice[] {
  const [, name, typed] = /^\s*([^=\s]+)\s*=(.*)$/s.exec(setting) ?? [];
  if (!name) throw new InputError(`--at ${show(setting)} is not of the form NAME=VALUE`, "write, say, --at snr_db=10");
  const valueAt = ({ run, point }: Choice) => own(point.variables, name) ?? own(run.variables, name);
  const values = choices.map(valueAt).filter((value) => value !== undefined);
  if (values.length === 0) {
    const swept = new Set(choices.flatMap(({ point }) => Object.keys(point.variables)));
    throw new InputError(`there is no variable ${show(name)}`, suggest(name, swept, "swept variables"));
  }
  const isText = (value: Json) => typeof value !== "number" && [typed, typed.trim()].includes(textOf(value));
  const isSpelled =
    (digits: number) =>
    (value: Json, { run, index }: Choice) =>
      spells(typed, value, digits, (number) => unitsHolding(number, graphOf(run, index), registry));
  for (const matches of [isText, isSpelled(17), isSpelled(DIGITS)]) {
    const found = choices.filter((choice) => {
      const value = valueAt(choice);
      return value !== undefined && matches(value, choice);
    });
    if (found.length > 0) return found;
  }
  throw new InputError(
    `no point has ${name} = ${typed}`,
    `its values are: ${[...new Set(values.map(textOf))].join(", ")}`,
  );
}

function textOf(value: Json): string {
  if (typeof value === "number") return String(Number(value.toPrecision(DIGITS)));
  return typeof value === "string" ? value : JSON.stringify(value);
}

function optionsFor({ run, point }: Choice, study: boolean): string {
  const at = Object.entries(point.variables).map(([name, value]) => `--at ${shellWord(`${name}=${textOf(value)}`)}`);
  return [...(study ? [`--run ${shellWord(run.name)}`] : []), ...at].join(" ");
}

function shellWord(text: string): string {
  return /^[\w=.+/-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}
