import { type BlockDefinition, type Registry, takesType } from "../../block/define.ts";
import { type Graph, type GraphBlock, ITEM_TYPES, inputShapes } from "../../block/graph.ts";
import { type JsonObject, mapValues, sameJson } from "../../block/json.ts";
import { InputError, messageOf } from "../../block/problems.ts";
import { invalidPaths } from "../../load/values/validate.ts";
import { nearestSize, outputSizes } from "../../plan/sizes.ts";
import { definitionOf } from "../../schedule/create.ts";
import { completeParams } from "./recorded-params.ts";

/**
 * A recorded graph, fit to run on today's blocks: parameters added since then do as the block did before it had them.
 * The kernels trust a graph's sizes, so those are worked out again.
 */
export function restoreGraph(recorded: Graph, registry: Registry, file: string): Graph {
  const blocks = recorded.blocks.map((block) => {
    const definition = definitionOf(registry, block);
    const restored = { ...block, params: completeParams(block.params, definition.params) };
    try {
      checkParams(restored.params, definition);
      checkWires(recorded, restored, definition);
    } catch (error) {
      throw new InputError(
        `${file} records a block ${block.name} (${block.type}) that cannot run: ${messageOf(error)}`,
        "replay an unedited file, with the release and the plugins that made it",
      );
    }
    return restored;
  });
  return { ...recorded, blocks };
}

function checkParams(params: JsonObject, definition: BlockDefinition): void {
  const missing = Object.entries(definition.params).find(
    ([name, { optional, formerDefault }]) => !optional && formerDefault !== null && !(name in params),
  );
  if (missing) throw new Error(`it lacks the parameter ${missing[0]}`);
  const [invalid] = invalidPaths(definition.params, params);
  if (invalid) throw new Error(`its parameter ${invalid.slice(1)} is not valid`);
}

function checkWires(graph: Graph, block: GraphBlock, definition: BlockDefinition): void {
  const inputs = inputShapes(graph, block);
  const inUse = Object.entries(definition.inputs).filter(
    ([port]) => inputs[port] || !definition.optional.includes(port),
  );
  for (const [shapes, ports] of [
    [inputs, Object.fromEntries(inUse)],
    [block.outputs, definition.outputs],
  ] as const) {
    const [has, needs] = [shapes, ports].map((each) => Object.keys(each).sort());
    if (!sameJson(has, needs)) throw new Error(`it has the ports [${has.join(", ")}], not [${needs.join(", ")}]`);
    for (const [port, { type }] of Object.entries(shapes)) {
      const fits = shapes === inputs ? takesType(definition, port, type) : [type, "any"].includes(ports[port]);
      if (!fits || !ITEM_TYPES.includes(type)) throw new Error(`its port ${port} cannot carry items of type ${type}`);
    }
  }
  const given = mapValues(inputs, ({ items }) => items);
  const rules = definition.accepts?.(block.params) ?? {};
  for (const [port, items] of Object.entries(given)) {
    if (nearestSize(rules[port] ?? {}, items) !== items)
      throw new Error(`its input ${port} cannot take ${items} items`);
  }
  const start = graph.blocks.find(({ name }) => block.params.from !== undefined && name === block.system?.[0]);
  const system = start && { input: inputShapes(graph, start).in, output: inputs.in };
  const sizes = outputSizes(definition, block.params, given, system);
  for (const [port, { items }] of Object.entries(block.outputs)) {
    if (items !== sizes[port]) throw new Error(`its output ${port} has ${sizes[port]} items a frame, not ${items}`);
  }
}
