import type { Observable } from "rxjs";
import { count } from "../blocks/basic/params.ts";
import { type BlockDefinition, defineBlock } from "../runtime/block/define.ts";
import type { ItemType } from "../runtime/block/graph.ts";
import type { Reader } from "../runtime/block/reader-writer.ts";
import { checkOptions, describeValue, oneOf, POSITIVE, type Rule, refuse, TEXT, wholeFrom } from "./options.ts";
import { pullingReader, pushedReader } from "./readers.ts";
import type { SampleArray } from "./samples.ts";

export interface SourceOptions {
  /** By default complex. */
  type?: ItemType;
  /** In Hz. */
  rate?: number;
  /** The block type's name, for a YAML file to use. By default `sample_source`. */
  name?: string;
  /** The most items of an Observable that can wait for the graph. By default 1,048,576. */
  buffer?: number;
  /** What items that do not fit do: fail the run, which is the default, or get lost. */
  overflow?: "error" | "drop";
  /** Hears how many items were dropped, each time. */
  onDrop?(items: number): void;
}

const RULES: Record<keyof SourceOptions, Rule> = {
  type: oneOf("complex", "real", "bits", "paths", "targets"),
  rate: POSITIVE,
  name: TEXT,
  buffer: wholeFrom(1),
  overflow: oneOf("error", "drop"),
  onDrop: ["a function", (value) => typeof value === "function"],
};

/** By definition: subscribes ahead of a run, and gives what undoes that if the run never reads. */
const earlyStarts = new WeakMap<object, () => () => void>();

/** A source block that gives a program's samples, which can come in pieces of any length. */
export function sampleSource(
  input: Observable<SampleArray> | AsyncIterable<SampleArray> | Iterable<SampleArray>,
  options: SourceOptions = {},
): BlockDefinition {
  checkOptions(options, RULES);
  const { type = "complex", rate, name = "sample_source", buffer = 2 ** 20, overflow, onDrop = () => {} } = options;
  const pushes = typeof (input as Partial<Observable<unknown>> | null)?.subscribe === "function";
  const drop = overflow === "drop" ? onDrop : undefined;
  const open = pushes ? () => pushedReader(input as Observable<unknown>, type, { buffer, drop }) : opener(input, type);
  const early = new Set<Reader>();
  const definition = defineBlock({
    name,
    summary: "Gives the samples of the program that runs the graph.",
    params: { count },
    outputs: { out: type },
    live: () => true,
    rate: () => rate,
    async reader() {
      const [waiting] = early;
      return early.delete(waiting) ? waiting : open();
    },
  });
  if (pushes) {
    earlyStarts.set(definition, () => {
      const reader = open();
      early.add(reader);
      return () => early.delete(reader) && reader.close();
    });
  }
  return definition;
}

function opener(input: object, type: ItemType): () => Reader {
  const iterable = input as Partial<AsyncIterable<unknown> & Iterable<unknown>> | null;
  const iterate = iterable?.[Symbol.asyncIterator] ?? iterable?.[Symbol.iterator];
  if (!iterate || typeof input !== "object" || ArrayBuffer.isView(input)) {
    const message = `the input must be an Observable or an iterable of arrays, not ${describeValue(input)}`;
    refuse("sampleSource", message, "put a single array in a list: [samples]");
  }
  let spent: unknown;
  return () => {
    const iterator = (iterate as () => Iterator<unknown>).call(input);
    if (iterator === spent)
      throw new Error("its iterator was used up by an earlier point or run; give an iterable that can start again");
    spent = iterator;
    return pullingReader(iterator, type);
  };
}

/** Loading takes a while, and what a Subject emits meanwhile must not be lost. Call the result when the run is over. */
export function subscribeEarly(definitions: unknown[]): () => void {
  const undo = [...new Set(definitions)].map((definition) => earlyStarts.get(definition as object)?.());
  return () => {
    for (const each of undo) each?.();
  };
}
