import type { ValueSchema } from "../../block/params.ts";

/** What a schema lets through, to follow "must be". */
export function describeSchema(schema: ValueSchema): string {
  if (schema.anyOf) return schema.anyOf.map(describeSchema).join(", or ");
  if (schema.enum) return schema.enum.length === 1 ? String(schema.enum[0]) : `one of ${schema.enum.join(", ")}`;
  switch (schema.type) {
    case "integer":
    case "number":
      return `${schema.type === "integer" ? "an integer" : "a number"}${bounds(schema)}`;
    case "string":
      return schema.format ? "a file's path" : "text";
    case "boolean":
      return "true or false";
    case "array":
      return `a list${contents(schema)}`;
    case "object":
      return schema.properties ? `a mapping of ${Object.keys(schema.properties).join(", ")}` : "a mapping";
    default:
      return "a value";
  }
}

function bounds({ minimum, maximum, exclusiveMinimum, exclusiveMaximum, multipleOf }: ValueSchema): string {
  const closed = minimum !== undefined && maximum !== undefined;
  const parts = [
    closed && `from ${minimum} to ${maximum}`,
    !closed && minimum !== undefined && `at least ${minimum}`,
    exclusiveMinimum !== undefined && `above ${exclusiveMinimum}`,
    !closed && maximum !== undefined && `at most ${maximum}`,
    exclusiveMaximum !== undefined && `below ${exclusiveMaximum}`,
    multipleOf !== undefined && `a multiple of ${multipleOf}`,
  ].filter(Boolean);
  const text = parts.join(" and ");
  if (text === "") return "";
  if (multipleOf !== undefined) return ` that is ${text}`;
  return text.startsWith("at ") ? ` of ${text}` : ` ${text}`;
}

function contents({ items, minItems, maxItems }: ValueSchema): string {
  const noun = items?.type === "number" ? "numbers" : items?.type === "integer" ? "integers" : "items";
  if (maxItems === undefined)
    return minItems ? ` of ${minItems} or more ${noun}` : noun === "items" ? "" : ` of ${noun}`;
  return ` of ${minItems === maxItems ? "" : `${minItems ?? 0} to `}${maxItems} ${noun}`;
}
