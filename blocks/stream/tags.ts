import { defineBlock } from "../../runtime/block/define.ts";
import { curvesOf } from "../../runtime/block/display.ts";
import type { JsonObject } from "../../runtime/block/json.ts";

type Seen = { count: number; tags: JsonObject[] };

export const tags = defineBlock({
  name: "tags",
  summary: "Lists the tags on a stream.",
  help: "It counts every tag and lists the first `limit`, in the order of their offsets.",
  params: {
    key: { type: "string", optional: true, description: "Include only the tags with this key." },
    limit: {
      type: "integer",
      minimum: 0,
      maximum: 100_000,
      default: 1000,
      description: "The maximum number of tags to list.",
    },
  },
  inputs: { in: "any" },
  readsTags: () => true,
  create({ key, limit }, { stream }) {
    let seen: Seen = { count: 0, tags: [] };
    let room = limit;
    return {
      work() {
        for (const { origin: _, ...tag } of stream.tags()) {
          if (key !== undefined && tag.key !== key) continue;
          seen.count++;
          if (room-- > 0) seen.tags.push(tag);
        }
      },
      collect() {
        const done = seen;
        seen = { count: 0, tags: [] };
        return done;
      },
    };
  },
  measure: {
    merge: (a: Seen, b: Seen) => ({
      count: a.count + b.count,
      tags: b.tags.length > 0 ? [...a.tags, ...b.tags] : a.tags,
    }),
    result: (seen) => seen,
    warnings: ({ count }, { limit }) => [
      limit > 0 &&
        Number(count) > limit && { message: `only the first ${limit} of ${count} tags are listed`, fix: "raise limit" },
    ],
    fields: {
      count: "The number of tags received.",
      tags: "The `offset`, `key` and `value` of each listed tag, and its `length` if it covers a range of items.",
    },
    display: {
      quantities: { count: { label: "number of tags" } },
      columns: ["count"],
      figures: curvesOf(["count"], "tags_"),
    },
  },
});
