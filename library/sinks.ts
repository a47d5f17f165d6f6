// The option `samples`: a sink on each output that it names.
import { defineBlock } from "../runtime/block/define.ts";
import { widthOf } from "../runtime/block/ports.ts";
import type { Flowgraph } from "../runtime/load/flowgraph/document.ts";
import type { Experiment } from "../runtime/load/spec.ts";
import type { ScalarNode } from "../runtime/load/yaml/node.ts";
import { refuse } from "./options.ts";
import type { SamplesEvent } from "./types.ts";

const PLACE = { file: "options.samples" };

/** The graph waits for what `deliver` returns. */
export function sampleSink(deliver?: (event: SamplesEvent) => unknown) {
  return defineBlock({
    name: "sample_sink",
    summary: "Hands its input to the program that runs the graph.",
    params: { output: { type: "string" } },
    inputs: { in: "any" },
    live: () => true,
    readsTags: () => true,
    async writer({ output }, { type }) {
      let items = 0;
      return {
        async write(samples, tags = []) {
          const offset = items;
          items += samples.length / widthOf(type);
          await deliver?.({ type: "samples", output, offset, samples, tags });
        },
        commit: async () => {},
        close: async () => {},
      };
    },
  });
}

export function addSinks({ blocks, connections }: Flowgraph, type: string, outputs: string[]): void {
  const scalar = (text: string): ScalarNode => ({ kind: "scalar", value: text, text, place: PLACE });
  for (const output of outputs) {
    if (/[\s>,$]/.test(output)) refuse(PLACE.file, `"${output}" is not an output`, "write BLOCK or BLOCK.PORT");
    let name = "samples";
    for (let number = 2; blocks.has(name) || outputs.includes(name); number++) name = `samples_${number}`;
    const params = new Map([["output", { key: PLACE, node: scalar(output) }]]);
    blocks.set(name, { key: PLACE, type: scalar(type), params });
    connections.push(scalar(`${output} -> ${name}`));
  }
}

export function checkOnePoint({ study, runs: [{ points, axis }] }: Experiment): void {
  if (study) refuse(PLACE.file, "samples can be taken from a flowgraph, but this is a study");
  if (points.length > 1) {
    const message = `samples come from one point, but the sweep has ${points.length}`;
    refuse(PLACE.file, message, `pin each swept variable, as in set: { ${axis}: ... }`);
  }
}
