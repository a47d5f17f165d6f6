import type { Json, JsonObject } from "../../runtime/block/json.ts";
import { valueText } from "../text/numbers.ts";
import { shorten } from "../text/plain.ts";

const MOST_LINES = 4;
const MOST_CHARACTERS = 22;

/** The first parameters that say something: switches that are off and unset values are left out. */
export function paramLines(params: JsonObject): string[] {
  const lines = Object.entries(params)
    .filter(([, value]) => value !== null && value !== false)
    .map(([name, value]) => (value === true ? name : `${name} = ${briefValue(value)}`))
    .map((line) => shorten(line, MOST_CHARACTERS));
  return lines.length > MOST_LINES ? [...lines.slice(0, MOST_LINES - 1), `${lines[MOST_LINES - 1]} …`] : lines;
}

function briefValue(value: Json): string {
  if (Array.isArray(value)) {
    const short = value.length <= 2 && value.every((item) => typeof item === "number");
    return short ? `[${value.map(briefValue).join(", ")}]` : `list of ${value.length}`;
  }
  // Of a path, only the file's name fits.
  return typeof value === "string" ? value.replace(/^.*\/(?=.)/, "") : valueText(value, 3);
}
