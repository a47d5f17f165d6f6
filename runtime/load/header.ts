import type { ParamSchemas } from "../block/params.ts";
import type { Header } from "./flowgraph/document.ts";
import { stemOf } from "./library.ts";
import { attempt, type Report } from "./reporting.ts";
import { readParams } from "./values/params.ts";
import type { Scope } from "./values/scope.ts";
import { prose } from "./values/variables.ts";

export const SEED: ParamSchemas = {
  seed: {
    type: "integer",
    minimum: 0,
    maximum: Number.MAX_SAFE_INTEGER,
    default: 1,
    description: "The seed of the random number generators.",
  },
};

/** An experiment's title, description and seed. */
export function headerOf({ file, seed: node, ...texts }: Header, scope: Scope, report: Report) {
  const [title, description] = [texts.title, texts.description].map(
    (text) => text && attempt(report, () => prose(text, scope).trim()),
  );
  const given =
    node &&
    readParams(new Map([["seed", { key: node.place, node }]]), SEED, {
      owner: "the file",
      noun: "key",
      place: node.place,
      scope,
      report,
    });
  return { title: title || stemOf(file), ...(description && { description }), seed: Number(given?.values?.seed ?? 1) };
}
