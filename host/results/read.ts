import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { InputError, messageOf } from "../../runtime/block/problems.ts";
import { withDisplays } from "../../runtime/results/displays.ts";
import { checkResults, parseResults, RESTORE } from "../../runtime/results/parse.ts";
import type { Results } from "../../runtime/results/types.ts";
import { BUILT_IN } from "../built-in.ts";
import { MOST_BYTES_AT_ONCE, parseJsonBytes } from "../files/large-json.ts";
import { causeOf } from "../files/paths.ts";
import { nodeHost } from "../node-host.ts";
import RESERVED from "../plugin/reserved-names.json" with { type: "json" };

export interface SavedResults {
  file: string;
  results: Results;
}

/** Reads and checks a results.json, given as the file or as its folder. */
export function readResults(source: string): SavedResults {
  const file = existsSync(source) && statSync(source).isDirectory() ? join(source, "results.json") : source;
  const isLarge = existsSync(file) && statSync(file).size > MOST_BYTES_AT_ONCE;
  const results = isLarge ? checkResults(largeValueOf(file), file) : parseResults(textOf(file), file);
  return { file, results: upgraded(results) };
}

/**
 * Results that record no displays get those of the first release's blocks. Any other type in them was a plugin's,
 * even if a built-in block has that name today.
 */
function upgraded(results: Results): Results {
  return withDisplays(results, new Map([...BUILT_IN].filter(([type]) => RESERVED.includes(type))));
}

function largeValueOf(file: string): unknown {
  try {
    return parseJsonBytes(readFileSync(file));
  } catch (error) {
    if (error instanceof SyntaxError) throw new InputError(`${file} is truncated, or is not JSON`, RESTORE);
    throw new InputError(`cannot read ${file}: ${causeOf(error)}`);
  }
}

function textOf(file: string): string {
  try {
    return nodeHost.readText(file);
  } catch (error) {
    throw new InputError(`cannot read ${file}: ${messageOf(error)}`);
  }
}
