/** The FFT kernel transforms this many rows in the time of one. */
export const ROWS_AT_ONCE = 4;

/**
 * One complex-linear step that is applied to each row of a frame. A list of them is plain data, so
 * it has an adjoint, and neighbouring blocks' lists can be joined and compiled as one.
 */
export type RowStage = DftStage | GatherStage;

/** The unitary DFT, with kernel exp(-j2πkl/size), or its inverse. */
export interface DftStage {
  kind: "dft";
  size: number;
  inverse?: boolean;
}

/** y[i] = weights[i]·x[sources[i]], or 0 where the source is -1. */
export interface GatherStage {
  kind: "gather";
  /** Items in an input row. */
  size: number;
  sources: ArrayLike<number>;
  /** Interleaved re and im, a pair for each source. All 1 if absent. */
  weights?: ArrayLike<number>;
}

export function inputItems(stages: readonly RowStage[]): number {
  return stages[0].size;
}

export function outputItems(stages: readonly RowStage[]): number {
  const last = stages[stages.length - 1];
  return last.kind === "dft" ? last.size : last.sources.length;
}
