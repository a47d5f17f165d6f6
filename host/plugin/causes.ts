import { spawnSync } from "node:child_process";
import { existsSync, realpathSync } from "node:fs";
import { findSourceMap } from "node:module";
import { pathToFileURL } from "node:url";
import { inspect } from "node:util";
import { messageOf } from "../../runtime/block/problems.ts";
import { displayPath } from "../files/paths.ts";
import { userFiles } from "./import.ts";

/** The innermost line of a user's module in an error's stack, as `gain.ts:12`. */
export function userLine(error: unknown): string | undefined {
  const lines = error instanceof Error ? (error.stack ?? "").replace(error.message, "").split("\n") : [];
  const spellings = userFiles()
    .filter((file) => existsSync(file))
    .flatMap((file) =>
      [file, realpathSync(file)].flatMap((path) => [path, pathToFileURL(path).href]).map((text) => ({ file, text })),
    );
  for (const line of lines) {
    for (const { file, text } of spellings) {
      const [, query, row, column] = /^(\?[^:]*)?:(\d+):(\d+)/.exec(line.split(text)[1] ?? "") ?? [];
      if (!row) continue;
      // A query string in the URL shows that no source map was applied, as under a test runner that formats stacks
      // itself.
      const origin = query ? findSourceMap(text + query)?.findEntry(Number(row) - 1, Number(column) - 1) : undefined;
      return `${displayPath(file)}:${origin && "originalLine" in origin ? Number(origin.originalLine) + 1 : row}`;
    }
  }
  return undefined;
}

/** Describes any thrown value on one line. */
export function thrownText(error: unknown): string {
  const text = typeof error === "object" && !(error instanceof Error) ? inspect(error) : messageOf(error);
  return text.replace(/\s*\n\s*/g, " ");
}

/** Why a module did not load, on one line. */
export function loadingCause(error: unknown): string {
  const message = messageOf(error).replace(/\?(tsx-)?namespace=[\w-]+/g, "");
  const [, file, line, cause] = /^(.+):(\d+):\d+: ERROR: (.*)$/m.exec(message) ?? [];
  if (file) return `syntax error at ${displayPath(file)}:${line}: ${cause}`;
  const syntax = error instanceof SyntaxError ? firstSyntaxError() : undefined;
  if (syntax) return syntax;
  const at = userLine(error);
  return `${thrownText(message)}${at ? ` (at ${at})` : ""}`;
}

/** Node gives the place of a syntax error in an ES module only when it prints the error itself. */
function firstSyntaxError(): string | undefined {
  for (const file of userFiles().toReversed()) {
    if (!/\.[cm]?js$/.test(file) || !existsSync(file)) continue;
    const { stderr } = spawnSync(process.execPath, ["--check", file], { encoding: "utf8" });
    const [, line, cause] = /:(\d+)\n.*^SyntaxError: ([^\n]*)/ms.exec(stderr ?? "") ?? [];
    if (line) return `syntax error at ${displayPath(file)}:${line}: ${cause}`;
  }
  return undefined;
}
