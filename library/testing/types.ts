import type { ItemType } from "../../runtime/block/graph.ts";
import type { JsonObject } from "../../runtime/block/json.ts";
import type { Samples } from "../../runtime/block/ports.ts";
import type { Tag } from "../../runtime/block/tags.ts";
import type { SampleArray } from "../samples.ts";
import type { Value } from "../types.ts";

type ByName<T> = Readonly<Record<string, T>>;

export interface BlockTest {
  /** As a flowgraph would give them. */
  params?: ByName<Value>;
  /** By port: its whole stream. */
  inputs?: ByName<SampleArray>;
  /** The types of `any` inputs. By default bits for a Uint8Array, and otherwise complex. */
  types?: ByName<ItemType>;
  /** By input port. */
  tags?: ByName<readonly Tag[]>;
  /** Cuts every input into this many equal frames, or runs a source for this many. By default 1. */
  frames?: number;
  /** Instead cuts the inputs, all or by port, into frames of this many items. The last may be short. */
  items?: number | ByName<number>;
  /** The inputs' sample rate in Hz. */
  rate?: number;
  seed?: number;
}

export interface BlockOutcome {
  /** By port: its whole stream. */
  outputs: Record<string, Samples>;
  /** By output port. */
  tags: Record<string, Tag[]>;
  /** What a measuring block found. Empty for other blocks. */
  results: JsonObject;
  warnings: string[];
}

export interface AdjointTest {
  params?: ByName<Value>;
  /** Items in the input's frame. By default as a flowgraph would choose. */
  items?: number;
  /** The type of an `any` input. By default complex. */
  type?: "complex" | "real";
  rate?: number;
  seed?: number;
  /** The relative error that is put down to rounding. By default 1e-4. */
  tolerance?: number;
}
