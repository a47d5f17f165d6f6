// Rewrites stages, or their adjoint, as the steps that the kernel has passes for.
import { bluestein } from "./bluestein.ts";
import { radicesOf } from "./fft-plan.ts";
import { type DftStage, type GatherStage, outputItems, type RowStage } from "./stages.ts";

/** y[i] is the sum of the items of x from starts[i] up to starts[i + 1]. */
export interface SumStep {
  kind: "sum";
  size: number;
  starts: Int32Array;
}

/** Its size has no prime factor above 5. */
export interface FftStep {
  kind: "fft";
  size: number;
  radices: number[][];
}

export type Step = GatherStage | FftStep | SumStep;

function checkStage(stage: RowStage, given: number): void {
  const { size } = stage;
  if (!Number.isInteger(size) || size < 1) throw new RangeError(`a row has one item or more, not ${size}`);
  if (size !== given) throw new RangeError(`a stage takes rows of ${size} items, but the one before gives ${given}`);
  if (stage.kind === "dft") return;
  const { sources, weights } = stage;
  if (sources.length === 0) throw new RangeError("a gather needs one source or more");
  if (weights && weights.length !== 2 * sources.length) {
    throw new RangeError(`${sources.length} sources need ${2 * sources.length} weight values, not ${weights.length}`);
  }
  for (let i = 0; i < sources.length; i++) {
    if (!Number.isInteger(sources[i]) || sources[i] < -1 || sources[i] >= size) {
      throw new RangeError(`source ${sources[i]} is not a position in a row of ${size} items`);
    }
  }
}

function dftSteps({ size, inverse }: DftStage): Step[] {
  if (size === 1) return [];
  const radices = radicesOf(size);
  const forward: Step[] = radices ? [{ kind: "fft", size, radices }] : bluestein(size).flatMap(forwardSteps);
  if (!inverse) return forward;
  // Bin k of the inverse is bin -k of the forward transform.
  return [...forward, { kind: "gather", size, sources: new Int32Array(size).map((_, k) => (size - k) % size) }];
}

/** Sorts the outputs by their source, then adds up those that share one. */
function gatherAdjoint({ size, sources, weights }: GatherStage): Step[] {
  const starts = new Int32Array(size + 1);
  let repeats = false;
  for (let i = 0; i < sources.length; i++) if (sources[i] >= 0 && ++starts[sources[i] + 1] > 1) repeats = true;
  for (let i = 0; i < size; i++) starts[i + 1] = repeats ? starts[i + 1] + starts[i] : i + 1;
  const next = starts.slice();
  const readers = new Int32Array(starts[size]).fill(-1);
  const conjugates = weights && new Float64Array(2 * readers.length);
  for (let i = 0; i < sources.length; i++) {
    if (sources[i] < 0) continue;
    const at = next[sources[i]]++;
    readers[at] = i;
    if (!weights || !conjugates) continue;
    conjugates[2 * at] = weights[2 * i];
    conjugates[2 * at + 1] = -weights[2 * i + 1];
  }
  const sort: Step = { kind: "gather", size: sources.length, sources: readers, weights: conjugates };
  return repeats ? [sort, { kind: "sum", size, starts }] : [sort];
}

function forwardSteps(stage: RowStage): Step[] {
  return stage.kind === "dft" ? dftSteps(stage) : [stage];
}

function adjointSteps(stage: RowStage): Step[] {
  return stage.kind === "dft" ? dftSteps({ ...stage, inverse: !stage.inverse }) : gatherAdjoint(stage);
}

export function stepsOf(stages: readonly RowStage[], adjoint: boolean): Step[] {
  if (stages.length === 0) throw new RangeError("a list of row stages needs one stage or more");
  for (const [i, stage] of stages.entries()) checkStage(stage, i === 0 ? stage.size : outputItems([stages[i - 1]]));
  return adjoint ? stages.toReversed().flatMap(adjointSteps) : stages.flatMap(forwardSteps);
}
