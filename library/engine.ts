// What the library loads on first use.
import { execute } from "./execute.ts";
import { load } from "./load.ts";
import { checkAdjoint } from "./testing/adjoint.ts";
import { testBlock } from "./testing/block.ts";

export const engine = { load, execute, testBlock, checkAdjoint };
