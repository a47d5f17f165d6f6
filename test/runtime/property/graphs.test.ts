import { expect, it } from "vitest";
import { survey } from "./survey.ts";

it("random graphs that pass the check run, and give the same fused or not and on any number of workers", async () => {
  expect(await survey({ seed: 1 })).toEqual({ faults: [], uncovered: [] });
});
