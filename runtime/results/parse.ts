import { isRecord } from "../block/json.ts";
import { InputError, messageOf } from "../block/problems.ts";
import { PACKAGE_VERSION } from "../version.ts";
import { flawOf } from "./flaws.ts";
import { RESULTS_SCHEMA } from "./schema.ts";
import { RESULTS_VERSION, type Results } from "./types.ts";

const NAME_RESULTS = "name the results.json that `chirpflow run` wrote, or its folder";
export const RESTORE = "restore the file from a copy, or run again";

/** Checks the text of a results.json. `file` is what errors call it. */
export function parseResults(text: string, file: string): Results {
  return checkResults(parseJson(text, file), file);
}

export function checkResults(value: unknown, file: string): Results {
  if (!isRecord(value) || !["package_version", "points", "runs"].some((key) => key in value)) {
    throw new InputError(`${file} is JSON, but holds no chirpflow results`, NAME_RESULTS);
  }
  const { version, package_version } = value;
  if (typeof version === "number" && version > RESULTS_VERSION) {
    throw new InputError(
      `${file} has results of version ${version}, and chirpflow ${PACKAGE_VERSION} reads up to version ${RESULTS_VERSION}`,
      `update chirpflow${typeof package_version === "string" ? ` to ${package_version} or later` : ""}`,
    );
  }
  const flaw = flawOf(value);
  if (flaw) throw new InputError(`${file} is damaged: ${flaw}`, RESTORE);
  // A field from a later release could be mistaken for one that an overlay of reports adds.
  const known = Object.entries(value).filter(([key]) => Object.hasOwn(RESULTS_SCHEMA.properties, key));
  return Object.fromEntries(known) as unknown as Results;
}

function parseJson(text: string, file: string): unknown {
  if (text.trim() === "") throw new InputError(`${file} is empty`, RESTORE);
  try {
    return JSON.parse(text);
  } catch (error) {
    if (!/^\s*\{/.test(text)) throw new InputError(`${file} is not JSON, so it holds no results`, NAME_RESULTS);
    const [, cause = messageOf(error), position] = /^(.*) at position (\d+)/s.exec(messageOf(error)) ?? [];
    if (cause.includes("end of JSON input") || Number(position) >= text.trimEnd().length) {
      throw new InputError(`${file} is truncated: it ends in the middle of its JSON`, RESTORE);
    }
    const line = position === undefined ? "" : ` on line ${text.slice(0, Number(position)).split("\n").length}`;
    throw new InputError(`${file} is not valid JSON${line}: ${cause.replace(/\s+/g, " ")}`, RESTORE);
  }
}
