import { realpathSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { BUILT_IN } from "../../host/built-in.ts";
import { ROOT } from "../support/cli.ts";
import { scratch } from "../support/graph.ts";
import { copyReplacing, FOLDER, furnish, HERE } from "./stored.ts";

/** A user's folder with this checkout installed, and in `set/` what a release wrote there. */
export function upgraded(release) {
  const folder = realpathSync(scratch());
  furnish(folder, ROOT);
  copyReplacing(join(HERE, release), join(folder, "set"), FOLDER, folder);
  return folder;
}

/** A block that is loaded afresh takes today's defaults. */
function withoutFormerDefaults(value) {
  const schemas = value.params && BUILT_IN.get(value.type)?.params;
  if (!schemas) return value;
  const kept = Object.entries(value.params).filter(([name, each]) => each !== schemas[name]?.formerDefault);
  return { ...value, params: Object.fromEntries(kept) };
}

/** Where `now` lacks or contradicts a value of `then`. It may have more fields, and round otherwise. */
function departures(now, then, path) {
  if (typeof then !== "object" || then === null) {
    const isNear = typeof now === "number" && Math.abs(now - then) <= 1e-9 * (1 + Math.abs(then));
    return now === then || isNear ? [] : [`${path} was ${then} and is ${now}`];
  }
  if (Array.isArray(then) && now?.length !== then.length) return [`${path} had ${then.length} items`];
  return Object.entries(withoutFormerDefaults(then)).flatMap(([key, value]) =>
    departures(now?.[key], value, `${path}/${key}`),
  );
}

export function expectKept(now, then) {
  expect(departures(now, then, "").slice(0, 20)).toEqual([]);
}
