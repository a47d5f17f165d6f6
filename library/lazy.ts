// Every plugin imports this package in every thread, so all that `defineBlock` does not need is loaded on first use.
import { createRequire } from "node:module";
import { InputError, RunError } from "../runtime/block/problems.ts";
import type { engine } from "./engine.ts";

/** Node gives `import` and `require` the same build of RxJS, so these are the classes that the user's program has. */
export function rxjs(): typeof import("rxjs") {
  return createRequire(import.meta.url)("rxjs");
}

export async function withEngine<T>(work: (loaded: typeof engine) => Promise<T>): Promise<T> {
  try {
    return await work((await import("./engine.ts")).engine);
  } catch (error) {
    throw exported(error);
  }
}

/** The built engine has error classes of its own, which a user's `instanceof` would not know. */
function exported(error: unknown): unknown {
  if (!(error instanceof Error)) return error;
  const known = [InputError, RunError].find(({ name }) => name === error.name);
  return known ? Object.setPrototypeOf(error, known.prototype) : error;
}
