import { isRecord } from "../runtime/block/json.ts";
import { InputError } from "../runtime/block/problems.ts";

/** What an option must be, and the test of that. */
export type Rule = readonly [wanted: string, holds: (value: unknown) => boolean];

export const TEXT: Rule = ["a string that is not empty", (value) => typeof value === "string" && value !== ""];
export const OBJECT: Rule = ["an object", isRecord];
export const POSITIVE: Rule = ["a number above 0", (value) => Number.isFinite(value) && Number(value) > 0];

export function wholeFrom(least: number): Rule {
  return [`an integer of at least ${least}`, (value) => Number.isSafeInteger(value) && Number(value) >= least];
}

export function oneOf(...choices: string[]): Rule {
  return [`one of ${choices.join(", ")}`, (value) => choices.some((choice) => choice === value)];
}

export function refuse(place: string, message: string, fix?: string): never {
  throw new InputError([{ message, fix, places: [{ file: place }] }]);
}

export function describeValue(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.slice(0, 60));
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  return `an object of class ${value.constructor?.name ?? "Object"}`;
}

/** JavaScript callers have no compiler to tell them of a misspelt option. */
export function checkOptions(options: unknown, rules: Readonly<Record<string, Rule>>): void {
  if (!isRecord(options)) refuse("options", `the options must be an object, not ${describeValue(options)}`);
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined) continue;
    const place = `options.${name}`;
    if (!Object.hasOwn(rules, name))
      refuse(place, `unknown option "${name}"`, `the options are: ${Object.keys(rules).join(", ")}`);
    const [wanted, holds] = rules[name];
    if (!holds(value)) refuse(place, `${name} must be ${wanted}, not ${describeValue(value)}`);
  }
}
