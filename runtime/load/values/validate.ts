import type { ValidateFunction } from "ajv";
import type { JsonObject } from "../../block/json.ts";
import type { ParamSchemas } from "../../block/params.ts";
import { compileSchema } from "./compile.ts";

const compiled = new WeakMap<ParamSchemas, ValidateFunction>();

/** The innermost values that break their schemas, as paths such as `/paths/0/delay`. */
export function invalidPaths(schemas: ParamSchemas, values: JsonObject): string[] {
  if (Object.keys(values).length === 0) return [];
  const validate = compiled.get(schemas) ?? compileSchema({ properties: schemas });
  compiled.set(schemas, validate);
  if (validate(values)) return [];
  const paths = new Set(validate.errors?.map(({ instancePath }) => instancePath));
  for (const path of [...paths]) for (const slash of path.matchAll(/\//g)) paths.delete(path.slice(0, slash.index));
  return [...paths];
}
