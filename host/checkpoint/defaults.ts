import type { BlockDefinition, Registry } from "../../runtime/block/define.ts";
import { type Json, type JsonObject, mapValues, own, sameJson } from "../../runtime/block/json.ts";
import type { ParamSchema, ParamSchemas, ValueSchema } from "../../runtime/block/params.ts";
import { formerValue } from "../../runtime/experiment/replay/restore.ts";
import { displaced } from "../../runtime/load/register.ts";
import type { Experiment } from "../../runtime/load/spec.ts";
import { shown } from "./differences.ts";
import type { Checkpoint } from "./format.ts";

/** Gives a parameter's default, or null for none. A key inside a parameter has a path such as `paths.delay`. */
type Choice = (path: string, schema: ParamSchema) => Json;

const presentDefault = (schema: ParamSchema) => (schema.default ?? null) as Json;

function withDefaults(schemas: ParamSchemas, choose: Choice, prefix = ""): ParamSchemas {
  const inside = <S extends ValueSchema>(schema: S, path: string): S => ({
    ...schema,
    ...(schema.anyOf && { anyOf: schema.anyOf.map((branch) => inside(branch, path)) }),
    ...(schema.items && { items: inside(schema.items, path) }),
    ...(schema.properties && { properties: withDefaults(schema.properties, choose, `${path}.`) }),
  });
  return mapValues(schemas, (schema, name): ParamSchema => {
    const [path, value] = [prefix + name, choose(prefix + name, schema)];
    if (sameJson(value, presentDefault(schema))) return inside(schema, path);
    return inside({ ...schema, default: value ?? undefined, ...(value === null && { optional: true }) }, path);
  });
}

function defaultsOf({ params }: BlockDefinition): JsonObject {
  const defaults: JsonObject = {};
  withDefaults(params, (path, schema) => {
    defaults[path] = presentDefault(schema);
    return defaults[path];
  });
  return defaults;
}

const blocksOf = ({ runs }: Experiment) => runs.flatMap(({ points }) => points.flatMap(({ graph }) => graph.blocks));

/** A plugin's defaults are left out, since no run resumes once its plugin has changed. */
export function defaultsInUse(experiment: Experiment): NonNullable<Checkpoint["defaults"]> {
  const types = new Set(blocksOf(experiment).map(({ type }) => type));
  const used = [...experiment.registry].filter(([type, { plugin }]) => types.has(type) && !plugin);
  return Object.fromEntries(used.map(([type, definition]) => [type, defaultsOf(definition)]));
}

/** The registry with the defaults that applied when the checkpoint was made, or `registry` itself if none differ. */
export function registryAsOf({ defaults }: Pick<Checkpoint, "defaults">, registry: Registry): Registry {
  const changed = [...registry].flatMap(([type, definition]): [string, BlockDefinition][] => {
    const recorded = defaults ? (own(defaults, type) ?? own(defaults, displaced(type))) : {};
    if (!recorded) return [];
    const params = withDefaults(definition.params, (path, schema) =>
      Object.hasOwn(recorded, path) ? recorded[path] : formerValue(schema),
    );
    return sameJson(params, definition.params) ? [] : [[type, { ...definition, params }]];
  });
  return changed.length > 0 ? new Map([...registry, ...changed]) : registry;
}

/** Where `kept` differs from `fresh`, which is the same experiment with the present defaults. */
export function keptDefaults(kept: Experiment, fresh: Experiment): string[] {
  const present = blocksOf(fresh);
  const notes = blocksOf(kept).flatMap(({ type, params }, i) =>
    Object.keys({ ...params, ...present[i].params })
      .filter((name) => !sameJson(params[name], present[i].params[name]))
      .map((name) => {
        const [then, now] = [params[name], present[i].params[name]].map(shown);
        return `${name} of ${type} keeps the earlier run's default, ${then}; a new run would have ${now}.`;
      }),
  );
  return [...new Set(notes)];
}
