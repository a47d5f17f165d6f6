import { workerCommand } from "./address.ts";
import type { Connection } from "./connection.ts";
import type { Refusal } from "./messages.ts";
import { living } from "./store.ts";

/** Tracks the workers available to a run, and tells the user when there are none. */
export function watchCrew(connection: Connection, note: (text: string) => void) {
  const { address, warn } = connection;
  const refusing = new Set<string>();
  let workers = new Map<string, number>();
  let told: string | undefined;
  let emptyLooks = 0;

  const threads = () => [...workers].reduce((sum, [id, count]) => sum + (refusing.has(id) ? 0 : count), 0);

  return {
    threads,
    has: (worker: string) => workers.has(worker),
    refused(worker: string, { reason, fix }: Refusal): void {
      refusing.add(worker);
      warn(`a worker refuses this run: ${reason}`, fix);
    },
    async look(waiting: boolean): Promise<void> {
      workers = await living(connection, "workers");
      if (threads() > 0 && told) note("A worker has joined.");
      if (threads() > 0) told = undefined;
      // After Redis has restarted, the workers need a moment to come back.
      emptyLooks = threads() === 0 && waiting ? emptyLooks + 1 : 0;
      if (emptyLooks < 2) return;
      const state = workers.size > 0 ? "Every worker refuses this run" : `No worker is connected to ${address.shown}`;
      if (state !== told) note(`${state}. Waiting for one; start it with:\n  ${workerCommand(address)}`);
      told = state;
    },
  };
}
