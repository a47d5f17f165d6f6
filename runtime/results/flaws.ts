import { Ajv, type ErrorObject, type ValidateFunction } from "ajv";
import type { Graph } from "../block/graph.ts";
import { own } from "../block/json.ts";
import { show } from "../block/problems.ts";
import { suggest } from "../suggest.ts";
import { graphOf, pointsOf } from "./lookup.ts";
import { displaySchema, RESULTS_SCHEMA } from "./schema.ts";
import type { Results } from "./types.ts";

const OPTIONS = { allowUnionTypes: true, ownProperties: true, verbose: true };
let validate: ValidateFunction<Results> | undefined;
let validateDisplay: ValidateFunction | undefined;

/** The first thing that is wrong with parsed results: against the schema, or between their parts. */
export function flawOf(value: unknown): string | undefined {
  validate ??= new Ajv(OPTIONS).compile<Results>(RESULTS_SCHEMA);
  if (validate(value)) return mismatchIn(value);
  // Of the alternatives that a value failed, the one with the deepest error is most likely the intended one.
  const depth = ({ instancePath, keyword }: ErrorObject) => instancePath.length + Number(keyword === "required");
  return describe((validate.errors ?? []).reduce((a, b) => (depth(b) > depth(a) ? b : a)));
}

/** The first thing that is wrong with a measurement's `display`. */
export function displayFlaw(display: unknown): string | undefined {
  validateDisplay ??= new Ajv(OPTIONS).compile({ type: "object", properties: { display: displaySchema(true) } });
  return validateDisplay({ display }) ? undefined : validateDisplay.errors?.map(describe)[0];
}

function describe({ instancePath, keyword, params, message, data, propertyName, parentSchema }: ErrorObject): string {
  const path = instancePath
    .replace(/\/(\d+)(?=\/|$)/g, "[$1]")
    .replaceAll("/", ".")
    .replaceAll("~1", "/")
    .slice(1);
  if (keyword === "required") return `${path || "it"} lacks the field "${params.missingProperty}"`;
  if (propertyName !== undefined) {
    const why = keyword === "not" ? "the report uses that name itself" : "use letters, digits, underscores and hyphens";
    return `${path} cannot have the name ${show(propertyName)}; ${why}`;
  }
  if (keyword === "additionalProperties") {
    const key = params.additionalProperty;
    return `${path} has no key ${show(key)}; ${suggest(key, Object.keys(parentSchema?.properties), "keys")}`;
  }
  if (keyword === "enum") return `${path} must be one of ${params.allowedValues.join(", ")}, but is ${show(data)}`;
  if (keyword === "const") return `${path} must be ${show(params.allowedValue)}, but is ${show(data)}`;
  const demand = keyword === "type" ? `must be of type ${[params.type].flat().join(" or ")}` : message;
  return `${path} ${demand}, but is ${show(data)}`;
}

function mismatchIn(results: Results): string | undefined {
  const names = results.runs.map(({ name }) => name);
  const twice = names.find((name, i) => names.indexOf(name) < i);
  if (twice !== undefined) return `two runs are called ${show(twice)}`;
  const stray = results.points.findIndex(({ run }) => (run === undefined ? names.length > 1 : !names.includes(run)));
  if (stray >= 0) return `points[${stray}].run names none of the runs`;
  for (const run of results.runs) {
    const [points, graphs] = [pointsOf(results, run).length, run.changes.length + 1];
    if (points !== graphs) return `run ${show(run.name)} has graphs for ${graphs} points, but "points" has ${points}`;
    for (let i = 0; i < graphs; i++) {
      const loose = looseEndIn(graphOf(run, i));
      if (loose) return `in run ${show(run.name)}, ${loose}`;
    }
  }
  return undefined;
}

function looseEndIn({ blocks }: Graph): string | undefined {
  // The block that closes a feedback loop comes after the one that it feeds.
  const named = new Map(blocks.map((block) => [block.name, block]));
  for (const block of blocks) {
    if (named.get(block.name) !== block) return `two blocks are called ${show(block.name)}`;
    for (const { block: source, port } of Object.values(block.inputs)) {
      if (own(named.get(source)?.outputs, port)) continue;
      return `block ${block.name} is fed by ${source}.${port}, which is no output of any block`;
    }
  }
  const member = blocks.flatMap(({ system = [] }) => system).find((name) => !named.has(name));
  return member === undefined ? undefined : `a linear system takes in ${show(member)}, which is no block`;
}
