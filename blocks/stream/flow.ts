import { droppedCaptures } from "../../runtime/block/captures.ts";
import { defineBlock } from "../../runtime/block/define.ts";
import type { BlockContext } from "../../runtime/block/instance.ts";
import { type Samples, widthOf } from "../../runtime/block/ports.ts";

/** Gives the items of x, and their tags, that lie from `from` up to `to` in the stream. Returns where x ends in it. */
export function passStretch(
  { stream, inputs }: BlockContext<{ in: "any" }, unknown>,
  x: Samples,
  y: Samples,
  from: number,
  to: number,
): number {
  const width = widthOf(inputs.in.type);
  const items = x.length / width;
  const [start, end] = [from, to].map((edge) => Math.min(items, Math.max(0, edge - stream.position)));
  for (const tag of stream.tags()) {
    if (tag.offset < from || tag.offset >= to) continue;
    const length = tag.length === undefined ? {} : { length: Math.min(tag.length, to - tag.offset) };
    stream.tag({ ...tag, offset: tag.offset - from, ...length });
  }
  y.set(x.subarray(width * start, width * end));
  stream.give(end - start);
  return stream.position + items;
}

export const head = defineBlock({
  name: "head",
  summary: "Passes the first items of a stream, and then ends it.",
  help: "The run ends once every stream that stems from a `head` or a file has ended, so it needs no `stop`.",
  params: { items: { type: "integer", minimum: 0, description: "The items to pass." } },
  inputs: { in: "any" },
  outputs: { out: "any" },
  varying: true,
  excerpt: true,
  ends: true,
  create: ({ items }, context) => ({
    work({ in: x }, { out: y }) {
      if (passStretch(context, x, y, 0, items) >= items) context.stream.end();
    },
  }),
});

export const skip = defineBlock({
  name: "skip",
  summary: "Drops the first items of a stream.",
  help: `\`y[n] = x[n + items]\`. The tags of the dropped items are dropped with them, but for the SigMF capture that still holds:
it moves to the first item that is left, with that item's index and time.`,
  params: { items: { type: "integer", minimum: 0, description: "The items to drop." } },
  inputs: { in: "any" },
  outputs: { out: "any" },
  varying: true,
  excerpt: true,
  create({ items }, context) {
    const { inputs, stream } = context;
    const captures = droppedCaptures(inputs.in.rate);
    return {
      work({ in: x }, { out: y }) {
        if (stream.position <= items) {
          for (const tag of stream.tags()) if (tag.offset <= items) captures.note(tag);
          const passing = stream.position + x.length / widthOf(inputs.in.type) > items;
          if (passing) for (const tag of captures.resumed(items, 0)) stream.tag(tag);
        }
        passStretch(context, x, y, items, Infinity);
      },
    };
  },
});

export const delay = defineBlock({
  name: "delay",
  summary: "Delays a stream by a whole number of items, and so permits feedback.",
  help: `\`y[n] = x[n - items]\`, with zeros at first. The output is \`items\` longer than the input, and tags move with their items.
In a loop, blocks work on at most \`items\` at a time, so a short delay is slow.`,
  params: { items: { type: "integer", minimum: 0, maximum: 2 ** 24, default: 1, description: "The delay." } },
  inputs: { in: "any" },
  outputs: { out: "any" },
  lead: ({ items }) => items,
  create: () => ({ work: ({ in: x }, { out: y }) => y.set(x) }),
});
