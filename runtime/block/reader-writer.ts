import type { ItemType } from "./graph.ts";
import type { Samples } from "./ports.ts";
import type { Tag } from "./tags.ts";

// Readers and writers stay in the process that leads a run, and see their stream in order however
// many workers there are. So a worker needs no access to any file.

export interface StreamStart {
  type: ItemType;
  /** In Hz, if it is known. */
  rate?: number;
  /** The items that an earlier run has dealt with: 0 unless this run resumes it. */
  start: number;
  /** Adds to the run's warnings, after the block's name. The same words count once, also if `check` has said them. */
  warn(message: string): void;
}

export interface Reader {
  /** The length of the whole stream, if it is known. */
  items?: number;
  /** Those of the whole stream. */
  tags?: readonly Tag[];
  /** Gives a new array, with fewer items than asked for only at the end of the stream. */
  read(items: number): Promise<Samples>;
  close(): Promise<void>;
}

export interface Writer {
  write(samples: Samples, tags?: readonly Tag[]): Promise<void>;
  /** Ends the stream and puts it in its final place. */
  commit(): Promise<void>;
  /** Stops early, keeping what was written for a run that resumes. */
  close(): Promise<void>;
}
