// Uses every export of the library, and prints what it finds as JSON.
import {
  defineBlock,
  InputError,
  iterateGraph,
  loadGraph,
  observeGraph,
  RunError,
  runGraph,
  sampleSource,
} from "chirpflow";
import { checkAdjoint, testBlock } from "chirpflow/testing";

const found = {};

const loaded = await loadGraph("afdm_link", { set: { snr_db: 4 }, frames: 2, seed: 5 });
const wires = loaded.points[0].graph.blocks.map(({ name, outputs }) => [name, outputs.out?.items]);
found.loaded = { title: loaded.title, wires, warnings: loaded.warnings };
const { points } = await runGraph(loaded, { workers: 1 });
found.bits = points[0].results.errors.bits;

const negate = defineBlock({
  name: "negate",
  summary: "Changes the sign.",
  inputs: { in: "complex" },
  outputs: { out: "complex" },
  linear: true,
  create: () => ({
    work: ({ in: x }, { out: y }) => y.set(x.map((value) => -value)),
    adjoint: ({ out: y }, { in: x }) => x.set(y.map((value) => -value)),
  }),
});
found.block = [...(await testBlock(negate, { inputs: { in: [1, 2, 3, 4] }, frames: 2 })).outputs.out];
await checkAdjoint(negate);

const through = (input) => ({
  blocks: { source: { type: sampleSource(input), count: 2 }, sign: { type: negate }, fft: { type: "fft", size: 2 } },
  connections: ["source -> sign -> fft"],
});
found.samples = [];
for await (const event of iterateGraph(through([[1, 2, 3, 5, 8, 13, 21, 34]]), { samples: "fft" })) {
  if (event.type === "samples") found.samples.push({ offset: event.offset, samples: [...event.samples] });
}

found.events = [];
await observeGraph(through([[1, 0, 0, 1]])).forEach(({ type }) => {
  if (type !== "progress") found.events.push(type);
});

found.inputError = await loadGraph({ blocks: { bits: { type: "random_bits", count: -1 } } }).catch(
  (error) => error instanceof InputError && error.problems[0].places[0].file,
);
const broken = {
  [Symbol.iterator]() {
    throw new Error("no radio");
  },
};
found.runError = await runGraph(through(broken)).catch((error) => error instanceof RunError);

console.log(JSON.stringify(found));
