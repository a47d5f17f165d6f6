import type { JsonObject } from "./json.ts";

/** A location in a user's input. */
export interface Place {
  /**
   * The file's path as the user would write it. For a command-line option, the option itself; `line` is then absent.
   */
  file: string;
  /** Counted from 1. */
  line?: number;
  column?: number;
  /** The text of that line. */
  text?: string;
}

export interface Problem {
  message: string;
  fix?: string;
  /** The user's own line first, then the lines inside each subgraph down to the cause. */
  places: Place[];
  warning?: boolean;
}

/** The input is wrong, and nothing ran. */
export class InputError extends Error {
  override name = "InputError";
  readonly problems: Problem[];

  constructor(problems: Problem[] | string, fix?: string) {
    const list = typeof problems === "string" ? [{ message: problems, fix, places: [] }] : problems;
    super(list.map(describeProblem).join("\n\n"));
    this.problems = list;
  }
}

/** A run failed for a reason that its message explains in full. */
export class RunError extends Error {
  override name = "RunError";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function describeProblem({ message, fix, places, warning }: Problem): string {
  const [first, ...inner] = places;
  return [
    `${first ? `${position(first)}: ` : ""}${warning ? "warning" : "error"}: ${message}`,
    ...(first ? excerpt(first) : []),
    ...inner.flatMap((place) => [`  in ${position(place)}`, ...excerpt(place)]),
    ...(fix ? [`  fix: ${fix}`] : []),
  ]
    .map((line) => line.replace(/\t/g, " ").replace(/[\p{Cc}\p{Bidi_Control}]/gu, "\uFFFD"))
    .join("\n");
}

function position({ file, line, column = 1 }: Place): string {
  return line === undefined ? file : `${file}:${line}:${column}`;
}

const EXCERPT_WIDTH = 140;

function excerpt({ text, column = 1 }: Place): string[] {
  if (text === undefined) return [];
  const start = column > EXCERPT_WIDTH ? column - EXCERPT_WIDTH / 2 : 0;
  return [`    ${text.slice(start, start + EXCERPT_WIDTH)}`, `    ${" ".repeat(column - 1 - start)}^`];
}

/** A definition's hook failed. The caller that knows the block adds its name and line. */
export class HookFailure extends InputError {
  readonly type: string;
  readonly params: JsonObject;
  readonly what: string;

  constructor(type: string, params: JsonObject, what: string) {
    super(`a block of the type ${type} ${what}`);
    this.type = type;
    this.params = params;
    this.what = what;
  }
}

const MOST_SHOWN = 60;

/** A value as a message quotes it. */
export function show(value: unknown): string {
  const text = JSON.stringify(value) ?? "nothing";
  return text.length > MOST_SHOWN ? `${text.slice(0, MOST_SHOWN - 1)}…` : text;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
