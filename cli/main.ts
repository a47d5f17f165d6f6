import { CommanderError } from "commander";
import { endSoon, moveLogs } from "../host/plugin/process.ts";
import { InputError, RunError } from "../runtime/block/problems.ts";
import { program } from "./program.ts";
import { EXIT, guardOutput, printError, printProblems } from "./terminal.ts";

function fail(error: unknown): void {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.wrongInput;
  } else if (error instanceof InputError) {
    printProblems(error.problems);
    process.exitCode = EXIT.wrongInput;
  } else if (error instanceof RunError) {
    printError(error.message);
    process.exitCode = EXIT.failed;
  } else {
    // Thrown on, it would be taken for a plugin's stray error, and not be shown.
    console.error(error);
    process.exitCode = EXIT.failed;
  }
}

// Tests go on after their command has returned, and node:test has its own ways with logs and with ending.
const isTest = process.argv[2] === "test";
guardOutput();
if (!isTest) moveLogs();
program()
  .parseAsync()
  .catch(fail)
  .then(() => isTest || endSoon());
