import { isRecord, type Json, type JsonObject, own } from "../../block/json.ts";
import type { ParamSchema, ParamSchemas, ValueSchema } from "../../block/params.ts";

/** What a parameter stood for in a run that knew nothing of it, or of its present default. Null is unset. */
export function formerValue(schema: ParamSchema): Json {
  return (schema.formerDefault === undefined ? (schema.default ?? null) : schema.formerDefault) as Json;
}

/** Recorded parameters, with those that the block has gained since set to do as it did then. */
export function completeParams(recorded: JsonObject, schemas: ParamSchemas): JsonObject {
  const known = Object.entries(schemas).flatMap(([name, schema]) => {
    const value = own(recorded, name) ?? structuredClone(formerValue(schema));
    return value === null ? [] : [[name, completeValue(value, schema)]];
  });
  const others = Object.entries(recorded).filter(([name]) => !own(schemas, name));
  return Object.fromEntries([...known, ...others]);
}

function completeValue(value: Json, schema: ValueSchema): Json {
  const branches = schema.anyOf ?? [schema];
  const { items } = branches.find((branch) => branch.items) ?? {};
  const { properties } = branches.find((branch) => branch.properties) ?? {};
  if (Array.isArray(value)) return items ? value.map((item) => completeValue(item, items)) : value;
  return properties && isRecord(value) ? completeParams(value, properties) : value;
}
