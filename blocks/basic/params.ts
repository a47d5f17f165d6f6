export const count = {
  type: "integer",
  minimum: 1,
  optional: true,
  description:
    "The number of items per frame. By default the smallest that the graph accepts, or an efficient size if it accepts any.",
} as const;

/** The schema of a parameter that is a real number or `[re, im]`. */
export const complexValue = {
  anyOf: [{ type: "number" }, { type: "array", items: { type: "number" }, minItems: 2, maxItems: 2 }],
} as const;

export function partsOf(value: number | readonly number[]): { re: number; im: number } {
  return typeof value === "number" ? { re: value, im: 0 } : { re: value[0], im: value[1] };
}
