// Compiled and never run. Each expected error shows that a type is inferred, and is not `any`.
import { defineBlock, observeGraph, type Results, type RunEvent, runGraph, sampleSource } from "chirpflow";
import { fft, qamDemap, windowTaps } from "chirpflow/dsp";
import { testBlock } from "chirpflow/testing";
import { type Observable, of } from "rxjs";

const block = defineBlock({
  name: "typed",
  summary: "Has types.",
  params: { factor: { type: "number" }, mode: { enum: ["a", "b"] } },
  inputs: { in: "bits", extra: "real?" },
  outputs: { out: "complex" },
  create: (params, { memory }) => ({
    work(inputs, outputs) {
      params satisfies { factor: number; mode: "a" | "b" };
      inputs.in satisfies Uint8Array;
      // @ts-expect-error
      params.factor satisfies string;
      // @ts-expect-error
      params.missing;
      // @ts-expect-error
      inputs.extra.length;
      // @ts-expect-error
      outputs.out satisfies Uint8Array;
      // @ts-expect-error
      memory.floats("1");
    },
  }),
});

const results: Results = await runGraph({ blocks: { a: { type: block, factor: 2 } } });
// @ts-expect-error
results.points[0]?.frames satisfies string | undefined;
// @ts-expect-error
runGraph({ blocks: { a: { factor: 2 } } });
// @ts-expect-error
runGraph("paper", { seed: "1" });
observeGraph("paper") satisfies Observable<RunEvent>;
// @ts-expect-error
observeGraph("paper").subscribe((event) => event.results);
// @ts-expect-error
sampleSource(of("text"));
// @ts-expect-error
(await testBlock(block)).warnings satisfies number[];
qamDemap(fft(new Float32Array(8)), 4) satisfies Uint8Array;
// @ts-expect-error
fft([1, 0]);
// @ts-expect-error
windowTaps("hanning", 8);
