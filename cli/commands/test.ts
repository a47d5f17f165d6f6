import { resolve } from "node:path";
import { nodeHost } from "../../host/node-host.ts";
import { loadingCause } from "../../host/plugin/causes.ts";
import { importUserModule } from "../../host/plugin/import.ts";
import { InputError } from "../../runtime/block/problems.ts";

/** Importing a file starts its tests. node:test prints their outcome and sets the exit status. */
export async function test(files: string[]): Promise<void> {
  for (const file of files) {
    const cause = nodeHost.unreadable(resolve(file));
    if (cause !== undefined) throw new InputError(`cannot read ${file}: ${cause}`);
  }
  for (const file of files) {
    await importUserModule(resolve(file)).catch((error: unknown) => {
      throw new InputError(`cannot load ${file}: ${loadingCause(error)}`);
    });
  }
}
