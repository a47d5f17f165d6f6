import type { Memory } from "../../dsp/memory.ts";
import { type Clock, createRandom } from "../../dsp/random.ts";
import type { BlockDefinition, Registry } from "../block/define.ts";
import { type Graph, type GraphBlock, inputShapes, type WireShape } from "../block/graph.ts";
import type { BlockContext, Transmitter, WorkingInstance } from "../block/instance.ts";
import { RunError } from "../block/problems.ts";
import type { Stream, Tag } from "../block/tags.ts";
import { nearestSize, outputSizes } from "../plan/sizes.ts";
import { blockFailure, type Node, rowsInstance } from "./node.ts";
import { asDetector, type View, viewOf } from "./roles.ts";
import { linearSystem } from "./system.ts";

export interface Workshop {
  graph: Graph;
  registry: Registry;
  seed: number;
  memory: Memory;
  clock: Clock & { heldUntil?: number };
  fused: boolean;
  /** Stands in for a block that has a reader or a writer. */
  edge(block: GraphBlock, definition: BlockDefinition, stream: Stream): WorkingInstance;
  transmitter?(channel: GraphBlock): Transmitter | undefined;
}

export function definitionOf(registry: Registry, { name, type }: GraphBlock): BlockDefinition {
  const definition = registry.get(type);
  if (!definition) throw new RunError(`block ${name} has the type "${type}", which no loaded plugin defines`);
  return definition;
}

function named<T>(all: T[], name: string, nameOf: (each: T) => string): T {
  const found = all.find((each) => nameOf(each) === name);
  if (!found) throw new RunError(`the graph has no block ${name}`);
  return found;
}

export function createNodes(workshop: Workshop, blocks = workshop.graph.blocks): Node[] {
  const nodes: Node[] = [];
  for (const block of blocks) {
    const { graph, registry, memory, clock, fused } = workshop;
    const inputs = inputShapes(graph, block);
    const viewOver = (members: Node[]) => viewOf(memory, definitionOf(registry, block), inputs, members, fused, clock);
    const makeView = (names: string[]): View => {
      if (block.params.from === undefined) return viewOver(followers(workshop, block, names));
      const members = names.map((name) => named(nodes, name, (node) => node.block.name));
      const view = viewOver(members);
      view.system.begin = (frame) => beginAhead(clock, members, frame);
      return view;
    };
    nodes.push(createNode(workshop, block, inputs, () => block.system && makeView(block.system)));
  }
  return nodes;
}

/** A block with state is left alone, since it would count this as a frame. */
function beginAhead(clock: Clock, nodes: Node[], frame: number): void {
  const present = clock.frame;
  Object.assign(clock, { frame, tick: clock.tick + 1 });
  for (const { definition, instance } of nodes) if (!definition.stateful) instance.begin?.();
  Object.assign(clock, { frame: present, tick: clock.tick + 1 });
}

function createNode(
  { registry, seed, memory, clock, edge, transmitter }: Workshop,
  block: GraphBlock,
  inputs: Record<string, WireShape>,
  makeView?: () => View | undefined,
): Node {
  const definition = definitionOf(registry, block);
  try {
    const view = makeView?.();
    const link: Node["link"] = {};
    const stream = streamOf(link, clock, [...Object.values(inputs), ...Object.values(block.outputs)].at(0));
    const context: BlockContext = {
      stream,
      inputs,
      outputs: block.outputs,
      memory,
      random: createRandom(memory, `${seed} ${block.name}`, clock),
      transmitter: definition.channel ? transmitter?.(block) : undefined,
      get frame() {
        return clock.frame;
      },
      get system() {
        if (!view) throw new TypeError("only a block that is declared with `system: true` has a linear system");
        return view.system;
      },
    };
    const made = definition.create?.(block.params, context) ?? edge(block, definition, stream);
    if ("rows" in made)
      return { block, definition, inputs, link, rows: made.rows, instance: rowsInstance(memory, made.rows) };
    if (typeof made.work !== "function") throw new TypeError("create must return an object with work or rows");
    if (definition.role !== "detector" || !view)
      return { block, definition, inputs, link, instance: made, affine: definition.affine };
    const affine = view.system.offset !== undefined;
    return { block, definition, inputs, link, instance: asDetector(memory, made, view), affine };
  } catch (error) {
    throw blockFailure([block], "to start", error);
  }
}

/** With no queues behind it, a stream is as many whole frames as have gone by, and no tag travels. */
function streamOf(link: Node["link"], clock: Workshop["clock"], shape?: WireShape): Stream {
  const queued = (call: string) => {
    if (!link.stream) throw new TypeError(`stream.${call} needs a block that is declared with varying or ends`);
    return link.stream;
  };
  return {
    get position() {
      return link.stream?.position ?? clock.frame * (shape?.items ?? 0);
    },
    tags: (port) => link.stream?.tags(port) ?? NO_TAGS,
    tag: (tag, port) => link.stream?.tag(tag, port),
    give: (items, port) => queued("give").give(items, port),
    end: () => queued("end").end(),
    holdUntil(milliseconds) {
      clock.heldUntil = Math.max(clock.heldUntil ?? 0, milliseconds);
    },
  };
}

const NO_TAGS: readonly Tag[] = [];

/** Private copies of the blocks behind `owner`, for the fewest of its rows that they accept. Probing those is cheap. */
function followers(workshop: Workshop, owner: GraphBlock, names: string[]): Node[] {
  const { graph, registry } = workshop;
  const blocks = names.map((name) => named(graph.blocks, name, (block) => block.name));
  const whole = inputShapes(graph, owner).in.items;
  const row = nearestSize(definitionOf(registry, owner).accepts?.(owner.params).in ?? { exactly: whole }, 1);
  let chain: GraphBlock[] | undefined;
  for (let items = row; !chain && items < whole; items += row) chain = resized(registry, [owner, ...blocks], items);
  const [first, ...rest] = chain ?? [owner, ...blocks];
  const ownSystem = (block: GraphBlock) =>
    block.system && {
      system: linearSystem(
        workshop.memory,
        followers(workshop, block, block.system),
        workshop.fused,
        () => workshop.clock.tick,
      ),
    };
  const nodes = rest.map((block, i) =>
    createNode(workshop, block, { in: (i === 0 ? first : rest[i - 1]).outputs.out }, () => ownSystem(blocks[i])),
  );
  for (const { instance } of nodes) instance.begin?.();
  return nodes;
}

function resized(registry: Registry, chain: GraphBlock[], start: number): GraphBlock[] | undefined {
  const blocks: GraphBlock[] = [];
  let items = start;
  for (const block of chain) {
    const definition = definitionOf(registry, block);
    if (nearestSize(definition.accepts?.(block.params).in ?? {}, items) !== items) return undefined;
    items = outputSizes(definition, block.params, { in: items }).out;
    blocks.push({ ...block, outputs: { out: { ...block.outputs.out, items } } });
  }
  return blocks;
}
