// A plugin shares the process with the run. These guards keep a plugin's bugs from corrupting the run's output or
// losing its results.
import { messageOf, RunError } from "../../runtime/block/problems.ts";
import { displayPath } from "../files/paths.ts";
import { userLine } from "./causes.ts";

/** What a plugin has left pending, such as a write to its own log, gets this long to finish. */
const LINGER_MILLISECONDS = 1000;
const RETRY_MILLISECONDS = 20;

/**
 * An interrupted call into a plugin never returns, so the guard on `process.exit` would treat our own exit as the
 * plugin's.
 */
const unguardedExit = process.exit.bind(process);
let guardedExit: typeof process.exit | undefined;
let logsAreMoved = false;
let threadsEnding = 0;

/** Keeps a block from ending the process or its thread, which would lose the results so far. */
export function guardExit(isInPlugin: () => boolean): void {
  if (process.exit === guardedExit) return;
  const exit = process.exit.bind(process);
  guardedExit = (...code) => {
    const refusal = new Error(`it called process.exit(${code[0] ?? ""})`);
    if (isInPlugin() || userLine(refusal)) throw refusal;
    return exit(...code);
  };
  process.exit = guardedExit;
}

/** Standard output may be carrying JSON or samples, so `console.log` goes to standard error. */
export function moveLogs(): void {
  logsAreMoved = true;
  globalThis.console = new console.Console(process.stderr);
}

export function hasMovedLogs(): boolean {
  return logsAreMoved;
}

/** Exiting waits for every thread, so it would hang on one that is held in a system call. A signal ends that too. */
export function exitUnlessHeld(): void {
  const isReading = process.getActiveResourcesInfo().some((kind) => kind.startsWith("FSReq"));
  if (threadsEnding === 0 && !isReading) unguardedExit();
  else setTimeout(exitUnlessHeld, RETRY_MILLISECONDS).unref();
}

/** Notes that threads have been told to end, until they have. */
export async function awaitThreads(ending: Promise<void>): Promise<void> {
  threadsEnding++;
  await ending.finally(() => threadsEnding--);
}

/** For a command that is done: a timer or a socket that a plugin left open does not keep it alive. */
export function endSoon(): void {
  const end = () => process.stdout.write("", () => process.stderr.write("", exitUnlessHeld));
  setTimeout(end, LINGER_MILLISECONDS).unref();
}

/** Rejects if the process has nothing left to do while `loading` is pending. Node would just end, with status 0. */
export function unlessStalled<T>(loading: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const stalled = () => reject(new Error("it awaits something that never happens"));
    process.once("beforeExit", stalled);
    loading.then(resolve, reject).finally(() => process.off("beforeExit", stalled));
  });
}

/** For a command: aborts, with the failure as its reason, when a plugin's timer or promise throws outside any call of ours. */
export function strayErrors(plugins: readonly string[]): AbortSignal {
  const controller = new AbortController();
  if (plugins.length === 0) return controller.signal;
  process.on("uncaughtException", (error) => {
    const at = userLine(error);
    const where = at ? `plugin ${at}` : `with ${plugins.map(displayPath).join(", ")} loaded`;
    process.exitCode = 1;
    controller.abort(new RunError(`an error was thrown between frames: ${messageOf(error)} (${where})`));
  });
  return controller.signal;
}
