import { allFinite } from "../../dsp/vector.ts";
import type { GraphBlock } from "../block/graph.ts";
import type { SortedDefinition } from "../block/groups.ts";
import type { WorkingInstance } from "../block/instance.ts";
import { own } from "../block/json.ts";
import type { ValueSchema } from "../block/params.ts";
import { lengthOf, type Samples, widthOf } from "../block/ports.ts";
import type { Sizes } from "../block/sizes.ts";
import type { Stream, Tag } from "../block/tags.ts";

/** By block: a stretch of a reader's or a writer's stream. */
export type Chunks = Record<string, Samples>;
/** By block: the tags on such a stretch. */
export type Tags = Record<string, readonly Tag[]>;
export type Edges = ReturnType<typeof createEdges>;

/** Stands between a graph and its readers and writers, which deal in whole batches. */
export function createEdges() {
  const readers: GraphBlock[] = [];
  const written = new Map<string, Samples[]>();
  const writtenTags = new Map<string, Tag[]>();
  let fed: Chunks = {};
  let fedTags: Tags | undefined;
  let index = 0;
  const frameOf = ({ name, outputs }: GraphBlock) =>
    fed[name].subarray(index * lengthOf(outputs.out), (index + 1) * lengthOf(outputs.out));
  return {
    instanceFor(block: GraphBlock, definition: SortedDefinition, stream: Stream): WorkingInstance {
      if (definition.reader) {
        readers.push(block);
        return {
          work(_, { out }) {
            const frame = frameOf(block);
            out.set(frame);
            if (out instanceof Float32Array && !allFinite(out.subarray(0, frame.length)))
              throw notFiniteInput(block, definition, frame, stream.position);
            const end = stream.position + block.outputs.out.items;
            for (const tag of own(fedTags, block.name) ?? [])
              if (tag.offset >= stream.position && tag.offset < end) stream.tag(tag);
          },
        };
      }
      const frames: Samples[] = [];
      const tags: Tag[] = [];
      written.set(block.name, frames);
      writtenTags.set(block.name, tags);
      return {
        work({ in: x }) {
          frames.push(x.slice());
          for (const tag of stream.tags()) tags.push(tag);
        },
      };
    },
    /** Moves to frame number `frameIndex` of these chunks, and says whether every reader has a whole one. */
    seek(chunks: Chunks, frameIndex: number, tags?: Tags): boolean {
      fed = chunks;
      fedTags = tags;
      index = frameIndex;
      for (const { name, outputs } of readers) if (fed[name].length < (index + 1) * lengthOf(outputs.out)) return false;
      return true;
    },
    available: (): Sizes =>
      Object.fromEntries(readers.map((block) => [block.name, frameOf(block).length / widthOf(block.outputs.out.type)])),
    takeTags: (): Tags => Object.fromEntries([...writtenTags].map(([name, tags]) => [name, tags.splice(0)])),
    /** Gives what was written since the last call. */
    takeWritten: (): Chunks =>
      Object.fromEntries(
        [...written].flatMap(([name, frames]) => (frames.length > 0 ? [[name, joined(frames.splice(0))]] : [])),
      ),
  };
}

/** Names the sample, and the file if the block has one. */
function notFiniteInput(block: GraphBlock, { params }: SortedDefinition, frame: Samples, position: number): RangeError {
  const at = frame.findIndex((value) => !Number.isFinite(value));
  const item = position + Math.floor(at / widthOf(block.outputs.out.type));
  const isPath = (schema: ValueSchema) =>
    [schema, ...(schema.anyOf ?? [])].some(({ format }) => format === "input-path");
  const [path = "its input"] = Object.keys(params).flatMap(
    (name) => (isPath(params[name]) && block.params[name]) || [],
  );
  const value = Number.isNaN(frame[at]) ? "a NaN" : "an infinity, or too large for single precision";
  return new RangeError(`sample ${item} of ${path === "-" ? "standard input" : path}, counted from 0, is ${value}`);
}

function joined(parts: Samples[]): Samples {
  const length = parts.reduce((sum, part) => sum + part.length, 0);
  const whole = parts[0] instanceof Uint8Array ? new Uint8Array(length) : new Float32Array(length);
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}
