import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { InputError, observeGraph, runGraph } from "chirpflow";
import { testBlock } from "chirpflow/testing";

assert.deepEqual(Object.keys(createRequire(import.meta.url).cache), [], "the import alone loads no library");
assert(observeGraph("paper") instanceof (await import("rxjs")).Observable);
await assert.rejects(runGraph("no_such_graph"), InputError);
await assert.rejects(testBlock({}), InputError);

// A thread takes a while to start, and longer on a busy machine.
let results;
for (let milliseconds = 1500; results?.timing.workers !== 2 || results.points[0].frames === 0; milliseconds *= 2) {
  assert(milliseconds < 60_000, "no thread joined the run");
  const signal = AbortSignal.timeout(milliseconds);
  results = await runGraph("plugin.yaml", { frames: 1e9, workers: 2, out: "threaded", signal });
}
assert.equal(results.points[0].results.errors.ber, 1);
assert(existsSync("threaded/report.html"));
