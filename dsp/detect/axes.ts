import { kernels } from "../kernels.ts";
import type { Memory } from "../memory.ts";

/** A, from a list x of real axes to y. */
export interface Operator {
  readonly axes: number;
  /** Floats in y. */
  readonly floats: number;
  forward(x: Float32Array, y: Float32Array): void;
  adjoint(y: Float32Array, x: Float32Array): void;
}

/** `y = A x + noise`, where the axes are the two of each QAM symbol, or the one of a BPSK symbol. */
export interface AxisSystem extends Operator {
  /** An axis takes this many odd multiples of `unit`, all equally likely, and has this mean `energy`. */
  readonly levels: number;
  readonly unit: number;
  readonly energy: number;
}

/** What the samples say of each axis, its own prior left out: a Gaussian's precision, and its mean times that. */
export interface Beliefs {
  readonly pulls: Float32Array;
  readonly precisions: Float32Array;
}

export interface MessagePassing extends Beliefs {
  /** Starts a frame whose noise has this variance in each float. False if A is not finite. */
  start(y: Float32Array, noise: number): boolean;
  /** Renews the beliefs. False if a solver gave up on the way. */
  observe(): boolean;
  /** Feeds back the constellation, under which the axes have these posterior moments. */
  update(means: Float32Array, variances: Float32Array): void;
}

/** The least noise that is assumed, relative to the received power: single precision resolves no less. */
export const LEAST_NOISE = 1e-6;
/** Stands in for a gain or a noise of zero. */
export const TINY = 1e-30;

/** y = a·b, element by element. */
export function multiplyEach(y: Float32Array, a: Float32Array, b: Float32Array): void {
  kernels.multiplyEach(y.byteOffset, a.byteOffset, b.byteOffset, a.length);
}

export function gramOf(memory: Memory, system: Operator): (y: Float32Array, x: Float32Array) => void {
  const between = memory.floats(system.floats);
  return (y, x) => {
    system.forward(x, between);
    system.adjoint(between, y);
  };
}
