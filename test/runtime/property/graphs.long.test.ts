import { expect, it } from "vitest";
import { threadPool } from "../../../host/threads/pool.ts";
import { survey } from "./survey.ts";

const SOUND = { faults: [], uncovered: [] };
/** Set SURVEYS to search further. */
const seeds = Array.from({ length: Number(process.env.SURVEYS ?? 1) }, (_, i) => 10_000 * (i + 1));

it.each(seeds)("random graphs from seed %i give the same on threads too", async (seed) => {
  const pool = threadPool(2, []);
  // Each run closes its executor, and this one serves them all.
  const crews = [{ ...pool, close: async () => {} }];
  expect(await survey({ seed, crews }).finally(pool.close)).toEqual(SOUND);
});

it.each(seeds)("random graphs from seed %i run with huge and tiny numbers, if they pass the check", async (seed) => {
  expect(await survey({ seed, wild: true, report: true })).toEqual(SOUND);
});
