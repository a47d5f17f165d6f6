import type { BlockDefinition } from "../runtime/block/define.ts";
import { withEngine } from "./lazy.ts";
import type { AdjointTest, BlockOutcome, BlockTest } from "./testing/types.ts";

export type { AdjointTest, BlockOutcome, BlockTest };

/** Runs one block on the given inputs, with the checks and the scheduler of a real run. */
export function testBlock(definition: BlockDefinition, test: BlockTest = {}): Promise<BlockOutcome> {
  return withEngine((engine) => engine.testBlock(definition, test));
}

/** Rejects unless the block is linear over the reals and <Ax, y> = <x, A^H y> for random x and y. */
export function checkAdjoint(definition: BlockDefinition, test: AdjointTest = {}): Promise<void> {
  return withEngine((engine) => engine.checkAdjoint(definition, test));
}
