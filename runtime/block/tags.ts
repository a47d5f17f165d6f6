import type { Json } from "./json.ts";

/** A note that travels with an item of a stream. */
export interface Tag {
  /** The item's number, from the start of the stream. */
  offset: number;
  /** The items that it is about, if it is about a stretch. */
  length?: number;
  key: string;
  value: Json;
  /** What a file's sink needs to write the tag back as it was read. A block only passes it on. */
  origin?: {
    /** The places in `value` whose strings are the digits of integers past 2^53. */
    integers?: string[];
    /** Of the namespaces that `value` uses. */
    versions?: [name: string, version: string][];
    /** It stood on the stream's first item. */
    first?: true;
    /** Its time was dropped, because it could not be moved with the tag. */
    untimed?: true;
  };
}

/** A block's place in its streams, for use inside `work` and `drain`. */
export interface Stream {
  /** The items that the block's first input, or a source's output, carried before this call. */
  readonly position: number;
  /** The tags on the items that this call was given. */
  tags(port?: string): readonly Tag[];
  /** Puts a tag on an output item, at the latest in the call that gives the item. */
  tag(tag: Tag, port?: string): void;
  /** `varying` blocks: passes on this many items from the start of the output's array, which can then be filled again. */
  give(items: number, port?: string): void;
  /** Blocks that are declared with `ends`: there will be no more output. */
  end(): void;
  /** `live` blocks: the next frame waits until `performance.now()` has reached this. */
  holdUntil(milliseconds: number): void;
}
