import assert from "node:assert/strict";
import { test } from "node:test";
import { checkAdjoint, testBlock } from "chirpflow/testing";
import { block } from "./my_block.ts";

test("my_block turns 1 into j, and j into -1", async () => {
  const { outputs } = await testBlock(block, { params: { degrees: 90 }, inputs: { in: [1, 0, 0, 1] } });
  for (const [i, wanted] of [0, 1, -1, 0].entries()) {
    const got = Number(outputs.out?.[i]);
    assert.ok(Math.abs(got - wanted) < 1e-6, `element ${i} is ${got}, not ${wanted}`);
  }
});

test("my_block has the right adjoint", () => checkAdjoint(block, { params: { degrees: 25 } }));
