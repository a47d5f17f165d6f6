import type { Json } from "./json.ts";

/** The part of JSON Schema that describes a value. */
export interface ValueSchema {
  type?: "number" | "integer" | "string" | "boolean" | "array" | "object";
  description?: string;
  /**
   * The unit of a number, or of those in a list, such as "Hz", "s", "m", "km/h", "dB" or "rad". A value that is
   * written with another unit of the same dimension reaches the block in this one.
   */
  unit?: string;
  enum?: readonly (string | number)[];
  minimum?: number;
  maximum?: number;
  exclusiveMinimum?: number;
  exclusiveMaximum?: number;
  multipleOf?: number;
  items?: ValueSchema;
  minItems?: number;
  maxItems?: number;
  properties?: ParamSchemas;
  anyOf?: readonly ValueSchema[];
  /** Makes a string a file's path, which reaches the block resolved. An input must exist. */
  format?: "input-path" | "output-path";
}

/** A parameter must be given unless it has a default or is optional. */
export interface ParamSchema extends ValueSchema {
  default?: Json | readonly unknown[];
  optional?: true;
  /**
   * What the default was before it changed, or what the block did before it had this parameter. A run that was
   * recorded then resumes and replays with this value.
   */
  formerDefault?: Json;
}

export type ParamSchemas = Readonly<Record<string, ParamSchema>>;

type Value<S> = S extends { enum: readonly (infer Choice)[] }
  ? Choice
  : S extends { anyOf: readonly (infer Option)[] }
    ? Value<Option>
    : S extends { type: "number" | "integer" }
      ? number
      : S extends { type: "string" }
        ? string
        : S extends { type: "boolean" }
          ? boolean
          : S extends { type: "array"; items: infer Item }
            ? Value<Item>[]
            : S extends { type: "object"; properties: infer Properties }
              ? Params<Properties>
              : Json;

/** The types of the values that these schemas accept. */
export type Params<P> = {
  -readonly [Name in keyof P]: P[Name] extends { optional: true } ? Value<P[Name]> | undefined : Value<P[Name]>;
};
