import { spawnSync } from "node:child_process";
import { accessSync, constants, statSync } from "node:fs";
import { delimiter, join } from "node:path";
import { describe, it } from "vitest";

/** The program that the environment variable gives, by path or by name; else the first of `names` on PATH. */
export function findProgram(names: string[], envVar: string): string | undefined {
  const chosen = process.env[envVar];
  const folders = (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  const onPath = (name: string) => folders.map((folder) => join(folder, name));
  const found = (chosen ? [chosen, ...onPath(chosen)] : names.flatMap(onPath)).find(isExecutable);
  if (chosen && !found) throw new Error(`${envVar} is set to "${chosen}", which is not a program.`);
  return found;
}

/** A Python that has this module. Debian installs modules for its own Python, which need not be the first on PATH. */
export function findPython(module: string): string | undefined {
  return [findProgram(["python3"], "PYTHON"), "/usr/bin/python3"].find(
    (program) => program && spawnSync(program, ["-c", `import ${module}`]).status === 0,
  );
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/**
 * A `describe` for tests that need the program `what`, whose path the body is given. Without the
 * program they are skipped with a notice, except in CI, where a skip would hide that they never run.
 */
export function describeWith(program: string | undefined, what: string) {
  return (title: string, body: (program: string) => void): void => {
    describe(title, () => {
      if (program !== undefined) return body(program);
      if (process.env.CI) {
        return it(`needs ${what}`, () => {
          throw new Error(`${what} was not found, and CI may not skip "${title}".`);
        });
      }
      // Reporters may drop the console output of a file whose tests are all skipped.
      process.stderr.write(`Skipping "${title}": ${what} was not found.\n`);
      it.skip(`needs ${what}`);
    });
  };
}
