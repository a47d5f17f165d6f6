import type { Display } from "./display.ts";
import { type GraphBlock, ITEM_TYPES, type ItemType, type WireShape } from "./graph.ts";
import type { BlockContext, BlockInstance, OtherSignal } from "./instance.ts";
import { type JsonObject, mapValues } from "./json.ts";
import type { ParamSchemas, Params } from "./params.ts";
import type { ByPort, DeclaredInputs, Ports, PortType, SizeRule } from "./ports.ts";
import type { Reader, StreamStart, Writer } from "./reader-writer.ts";
import { recordOf } from "./records.ts";
import type { Resource } from "./resources.ts";

/** Something wrong with a block's settings. */
export interface Finding {
  /** The cause, with the values at fault: "size 64 is more than padded_size 32". */
  message: string;
  /** A likely fix: "make padded_size at least 64". */
  fix?: string;
  /** The parameter to point at. */
  param?: string;
  /** The run can go on. */
  warning?: boolean;
}

/** Entries that are `false` are passed over, so that a list can be written as `[a > b && { message }]`. */
export type Findings = readonly (Finding | false)[];

/** The two ends of the linear system that a block's `from` names. */
export interface SystemShape {
  input: WireShape;
  output: WireShape;
}

/**
 * What a wire's frames are: each a burst of its own, pieces of a stream that runs on from frame to frame, or
 * independent samples, which are the same however they are cut.
 */
export type Framing = "bursts" | "stream" | "white";

/** What is known of a block's inputs before its own parameters are complete. */
export interface Arrival<I = Ports> {
  framing: Framing;
  /** In Hz, if it is known. */
  rate?: number;
  /** The block that feeds each input, unless it has an error. */
  feeders: Partial<ByPort<I, { params: JsonObject; inputs: Partial<Record<string, WireShape>> }>>;
}

export interface Surroundings<I = Ports> {
  inputs: ByPort<I, WireShape>;
  /** That of its input. A stream that all blocks behind this one take frame by frame counts as bursts. */
  framing: Framing;
  /** The source that has no `count`, if its frames arrive at a size that no block asked for. */
  unsizedSource?: string;
  /** The parameters whose values were written with a unit, as in `0.2 Hz`. */
  withUnit?: readonly string[];
  /** The blocks that lead to the input `in`, the nearest first. */
  upstream: readonly GraphBlock[];
  system?: SystemShape;
  /** For a definition with `channel`: why its context will have no `transmitter`. */
  noTransmitter?: string;
  /** For a definition with `channel`: the signals in its transmitter that do not stem from that one's bits. */
  otherSignals?: readonly OtherSignal[];
}

/** Turns what instances `collect` into a point's results. */
export interface Measure<Values, State> {
  /** `later` covers the frames right after those of `earlier`. Neither may be changed. */
  merge(earlier: State, later: State): State;
  result(state: State, params: Values): JsonObject;
  /** Each result field's meaning, for the reference. */
  fields?: Readonly<Record<string, string>>;
  /** The labels, table columns and figures of its results. */
  display?: Display;
  /**
   * What a user should know of a point's result: each finding becomes a warning of the run. Without this hook, a
   * result whose `unconverged_frames` is above 0 gives one.
   */
  warnings?(result: JsonObject, params: Values): Findings;
  /** Stop rules and replay read its `bit_errors`, `frame_errors`, `ber`, `ber_low`, `ber_high` and `error_frames`. */
  countsErrors?: boolean;
}

export interface BlockSpec<P, I, O, State, Values = Params<P>> {
  name: string;
  /** One sentence. */
  summary: string;
  /** The block's equation and conventions, in Markdown. */
  help?: string;
  params?: P;
  inputs?: I;
  outputs?: O;
  /** Checks the parameters against each other. Nothing below is called if this finds an error. */
  check?(params: Values): Findings;
  /** Checks the block against the rest of the graph, once every wire has its size. */
  review?(params: Values, surroundings: Surroundings<I>): Findings;
  /**
   * The files, standard streams and sockets that it opens. By default, the files that its `input-path` and `output-path`
   * parameters name. It is also asked while the graph has errors, so that --watch can follow them; `inputs` is then empty.
   */
  uses?(params: Values, inputs: Partial<ByPort<I, WireShape>>): readonly (Resource | false)[];
  create?(params: Values, context: BlockContext<I, O>): BlockInstance<I, O, State>;
  measure?: Measure<Values, State>;
  /** In place of `create`: the output `out` comes from outside the graph. */
  reader?(params: Values, stream: StreamStart): Promise<Reader>;
  /** In place of `create`: the input `in` leaves the graph. */
  writer?(params: Values, stream: StreamStart): Promise<Writer>;

  // The group `shape` (see groups.ts): its wires, and the memory that it takes.
  /** The types of `any` outputs. */
  types?(params: Values, system?: SystemShape): Partial<ByPort<O, ItemType>>;
  /** By default inputs take any size, provided that they all have the same. */
  accepts?(params: Values): Partial<ByPort<I, SizeRule>>;
  /** Items in each output. By default as many as in the first input, or a source's parameter `count`. */
  sizes?(params: Values, inputs: ByPort<I, number>, system?: SystemShape): ByPort<O, number>;
  /** Its `sizes` are rounded unless the input is a multiple of this, so a source with no `count` gives such a multiple. */
  period?(params: Values): number;
  /** The outputs' sample rate in Hz. By default that of the first input, scaled as the frame's size is. */
  rate?(params: Values, input: number | undefined): number | undefined;
  /**
   * For a block with physical units. Unless its parameter `sample_rate` is a number, the planner sets that to the
   * input's rate, or with none to this. Undefined if these settings need no rate. It is asked before `check`.
   */
  defaultRate?(params: Values): number | undefined;
  /** Chooses parameters that were left to the graph. The other hooks, and the results, get them. It is asked before `check`. */
  settle?(params: Values, arrival: Arrival<I>): Partial<Values>;
  /** For large settings: about the `bytes` of its tables, and the `numbers` in its result. `check` adds them up. */
  footprint?(params: Values, around: Pick<Surroundings<I>, "inputs" | "system">): { bytes?: number; numbers?: number };

  // The group `stream` (see groups.ts): how its frames follow each other.
  /** It keeps state from one frame to the next, so its graph runs in order on one worker. */
  stateful?: boolean | ((params: Values) => boolean);
  /**
   * That of its output. By default a stream if it reads, keeps state, varies or delays; bursts if it takes whole rows
   * or frames; and otherwise that of its inputs.
   */
  framing?: Framing;
  /** It passes on a stretch of its input unchanged. A copy of a transmitter, which has no start or end, leaves it out. */
  excerpt?: boolean;
  /** It cannot take a short last frame, which is therefore padded with zeros. */
  wholeFrames?: boolean;
  /** It passes its output on with `stream.give`, and moves tags itself. `sizes` is then the frame of the blocks behind it. */
  varying?: boolean;
  /** It is not `varying`, yet has a `drain` that gives items after its input has ended. */
  drains?(params: Values): boolean;
  /** It calls `stream.end`, so a run with it needs no number of frames. */
  ends?: boolean;
  /** Its output starts with this many zeros, before any input has come. A loop needs such a block. */
  lead?(params: Values): number;
  /** It deals with the world in real time, so each frame is read, run and written before the next. */
  live?(params: Values): boolean;
  /** Tags travel only in a graph that has both a block that writes them and one that reads them, or has queues anyway. */
  writesTags?(params: Values): boolean;
  readsTags?(params: Values): boolean;

  // The group `link` (see groups.ts): its part in a radio link.
  /** It can be part of a linear system from `in` to `out`: its instances have `adjoint`, `rows` or `noiseVariance`. */
  linear?: boolean;
  /** Its parameter `from` or `to` names the far end of a linear system. A function says with which settings. */
  system?: boolean | ((params: Values) => boolean);
  /** It is `linear`, but `work` adds a signal that receivers know, such as pilots. `linearPart` leaves that out. */
  affine?: boolean;
  /**
   * For a block with `from`. An estimator's system is the transmitter alone, up to the first `channel` block. A
   * detector's input is rid of the system's `offset`, and its inputs `paths` and `noise_variance`, if they are
   * connected, take the place of all from the first `channel` block to the last.
   */
  role?: "detector" | "estimator";
  /** It is a channel or noise. A transmitter ends, and its energy is measured, in front of the first such block. */
  channel?: boolean;
  /** For a block with `from`: checks what only probing its system shows. It gets the system of frame 0. */
  inspect?(params: Values, context: Pick<BlockContext, "system" | "memory">): Findings;
}

/** A definition as the runtime sees it, with its inferred types forgotten. */
export interface BlockDefinition extends BlockSpec<ParamSchemas, Ports, Ports, unknown, JsonObject> {
  params: ParamSchemas;
  inputs: Ports;
  outputs: Ports;
  /** The inputs that can be left open. */
  optional: readonly string[];
  /** The file that it was loaded from, as messages name it. */
  plugin?: string;
}

export type Registry = ReadonlyMap<string, BlockDefinition>;

/** A registered symbol, so that definitions made by another copy of this package are recognised too. */
const BRAND = Symbol.for("chirpflow.block");

type None = Record<never, never>;

/** Declares a block. The types of its parameters and of its ports' arrays are inferred from the declaration. */
export function defineBlock<
  const P extends ParamSchemas = None,
  const I extends DeclaredInputs = None,
  const O extends Ports = None,
  State = unknown,
>(spec: BlockSpec<P, I, O, State>): BlockDefinition {
  const { name, summary, create, reader, writer } = spec;
  if (typeof name !== "string" || !/^[A-Za-z_]\w*$/.test(name)) {
    throw new TypeError(`a block's name has only letters, digits and underscores, unlike ${JSON.stringify(name)}`);
  }
  if (typeof summary !== "string") throw new TypeError(`block "${name}" needs a summary`);
  if ([create, reader, writer].filter(Boolean).length !== 1) {
    throw new TypeError(`block "${name}" needs exactly one of create, reader and writer`);
  }
  const declared: DeclaredInputs = spec.inputs ?? {};
  const inputs = mapValues(declared, (type) => String(type).replace(/\?$/, "") as PortType);
  const optional = Object.keys(inputs).filter((port) => inputs[port] !== declared[port]);
  for (const [port, type] of [...Object.entries(inputs), ...Object.entries<string>(spec.outputs ?? {})]) {
    if (![...ITEM_TYPES, "any"].includes(type)) {
      throw new TypeError(
        `port "${port}" of block "${name}" has type "${type}", not bits, real, complex, paths, targets or any`,
      );
    }
  }
  return { params: {}, outputs: {}, ...spec, inputs, optional, [BRAND]: true } as unknown as BlockDefinition;
}

/** Whether an input takes items of this type. Records are no samples, so a block that works on `any` does not. */
export function takesType({ inputs, outputs, measure }: BlockDefinition, port: string, type: ItemType): boolean {
  if (inputs[port] !== "any") return inputs[port] === type;
  return !recordOf(type) || (!measure && Object.keys(outputs).length === 0);
}

export function isBlockDefinition(value: unknown): value is BlockDefinition {
  return typeof value === "object" && value !== null && BRAND in value;
}
