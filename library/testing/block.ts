import type { BlockDefinition } from "../../runtime/block/define.ts";
import type { ItemType } from "../../runtime/block/graph.ts";
import { isRecord, mapValues, own } from "../../runtime/block/json.ts";
import { type Samples, widthOf } from "../../runtime/block/ports.ts";
import { messageOf } from "../../runtime/block/problems.ts";
import { suggest } from "../../runtime/suggest.ts";
import { execute } from "../execute.ts";
import { checkOptions, OBJECT, oneOf, POSITIVE, type Rule, refuse, wholeFrom } from "../options.ts";
import { isBytes, sampleQueue, samplesOf } from "../samples.ts";
import { checkDefinition, type Feed, loadBench, SUBJECT } from "./bench.ts";
import type { BlockOutcome, BlockTest } from "./types.ts";

const [, isCount] = wholeFrom(1);
const [, isType] = oneOf("complex", "real", "bits");
const byPort = (holds: Rule[1]) => (value: unknown) => isRecord(value) && Object.values(value).every(holds);

const RULES: Record<keyof BlockTest, Rule> = {
  params: OBJECT,
  inputs: ["an object with an array for each port", (value) => isRecord(value) && !ArrayBuffer.isView(value)],
  types: ["an object with complex, real or bits for each port", byPort(isType)],
  tags: ["an object with a list of tags for each port", byPort(Array.isArray)],
  frames: wholeFrom(1),
  items: ["an integer of at least 1, or one for each port", (value) => isCount(value) || byPort(isCount)(value)],
  rate: POSITIVE,
  seed: wholeFrom(0),
};

export async function testBlock(definition: BlockDefinition, test: BlockTest): Promise<BlockOutcome> {
  checkDefinition(definition);
  checkOptions(test, RULES);
  checkPorts(definition, test);
  const feeds = mapValues(test.inputs ?? {}, (given, port) => feedOf(definition, test, port, given));
  const fed = Object.keys(feeds).length > 0;
  const frames = fed ? undefined : (test.frames ?? (definition.reader || definition.ends ? undefined : 1));
  const { loaded, graph, taken } = await loadBench(definition, feeds, { ...test, frames });
  const found: Pick<BlockOutcome, "results" | "warnings"> = { results: {}, warnings: [] };
  await execute(
    loaded,
    { workers: 1 },
    {
      hear(event) {
        if (event.type !== "results") return;
        found.results = event.results.points[0].results[SUBJECT] ?? {};
        found.warnings = event.results.warnings;
      },
    },
  );
  const shapes = graph.blocks.find(({ name }) => name === SUBJECT)?.outputs ?? {};
  const outputs = mapValues(shapes, ({ type }, port) => joined(type, taken[port].parts));
  return { outputs, tags: mapValues(taken, ({ tags }) => tags), ...found };
}

function checkPorts({ name, inputs: ports, optional }: BlockDefinition, test: BlockTest): void {
  for (const option of ["inputs", "types", "tags", "items"] as const) {
    const unknown = Object.keys(test[option] ?? {}).find((port) => !Object.hasOwn(ports, port));
    if (unknown === undefined) continue;
    const fix = suggest(unknown, Object.keys(ports), "inputs");
    refuse(`options.${option}`, `block "${name}" has no input "${unknown}"`, fix);
  }
  const missing = Object.keys(ports).find((port) => !optional.includes(port) && !own(test.inputs, port));
  if (missing) refuse("options.inputs", `input "${missing}" of block "${name}" has no samples`);
  if (test.frames !== undefined && test.items !== undefined) refuse("options", "give frames or items, not both");
}

function feedOf({ inputs }: BlockDefinition, test: BlockTest, port: string, given: unknown): Feed {
  const declared = inputs[port];
  const type = own(test.types, port) ?? (declared !== "any" ? declared : isBytes(given) ? "bits" : "complex");
  let samples: Samples;
  try {
    samples = samplesOf(given, type);
  } catch (error) {
    refuse(`options.inputs.${port}`, messageOf(error));
  }
  const [total, frames] = [samples.length / widthOf(type), test.frames ?? 1];
  if (total % frames !== 0) {
    const message = `its ${total} items cannot be cut into ${frames} equal frames`;
    refuse(`options.inputs.${port}`, message, "give items in place of frames, to have a short last frame");
  }
  const items = typeof test.items === "number" ? test.items : own(test.items, port);
  return { type, samples, items: items ?? (total / frames || undefined), tags: own(test.tags, port) };
}

function joined(type: ItemType, parts: Samples[]): Samples {
  const queue = sampleQueue(type);
  for (const part of parts) queue.push(part);
  return queue.take();
}
