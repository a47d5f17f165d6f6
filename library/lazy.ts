// Every plugin imports this package in every thread, so all that `defineBlock` does not need is loaded on first use.
import { createRequire } from "node:module";
import type { engine } from "./engine.ts";

/** Node gives `import` and `require` the same build of RxJS, so these are the classes that the user's program has. */
export function rxjs(): typeof import("rxjs") {
  return createRequire(import.meta.url)("rxjs");
}

export async function withEngine<T>(work: (loaded: typeof engine) => Promise<T>): Promise<T> {
  return work((await import("./engine.ts")).engine);
}
