// Turns row stages into a program for the kernel.
import { kernels } from "../kernels.ts";
import { type Memory, scratchOf } from "../memory.ts";
import { type Pass, planFft } from "./fft-plan.ts";
import { addressTable, assemble, factorTable, type Instruction } from "./program.ts";
import { inputItems, outputItems, type RowStage } from "./stages.ts";
import { type FftStep, type SumStep, stepsOf } from "./steps.ts";
import { CELL, gathered, type View, viewOfCells, weightsByCell } from "./view.ts";

/** A deferred gain beyond this factor would risk overflow or underflow in single precision. */
const LEAST_GAIN = 2 ** -20;
/** Cells that fit in the L1 cache beside their tables. A longer transform is finished piece by piece. */
const CACHED_CELLS = 640;

interface Compilation {
  memory: Memory;
  /** The address of a cell that is never written. */
  zero: number;
  /** The cells that were written last, and others for the next transform or sum to write. */
  cells: number;
  size: number;
  spare: number;
  instructions: Instruction[];
  /** The instructions that last wrote `cells`, if they can also apply a weight to each cell. */
  lastPasses: Instruction[];
}

function turn(state: Compilation, size: number): number {
  Object.assign(state, { cells: state.spare, spare: state.cells, size, lastPasses: [] });
  return state.cells;
}

/** Gives a view of the same items that has no weights, by having them applied as early as possible. */
function unweighted(state: Compilation, view: View): View {
  if (!view.weights && view.gain >= LEAST_GAIN) return view;
  const { memory, cells, size, instructions, lastPasses } = state;
  const byCell = weightsByCell(view, cells, size);
  if (!byCell) {
    const { length } = view.addresses;
    return addSum(state, view, { kind: "sum", size: length, starts: new Int32Array(length + 1).map((_, i) => i) });
  }
  const factors = factorTable(memory, byCell);
  for (const pass of lastPasses) {
    Object.assign(pass, { operation: "lastWeighted", factors: factors + (8 * ((pass.cells ?? 0) - cells)) / CELL });
  }
  if (lastPasses.length === 0)
    instructions.push({ operation: "lastWeighted", radix: 1, cells, end: cells + CELL * size, factors });
  return { addresses: view.addresses, gain: 1 };
}

function addFft(state: Compilation, view: View, { size, radices }: FftStep): View {
  const { memory, zero, instructions } = state;
  const { passes, inputs, outputs } = planFft(size, radices);
  const input = gathered(unweighted(state, view), zero, inputs);
  const first = turn(state, size);
  const tables = passes.map(({ twiddles }) => factorTable(memory, twiddles));
  const add = (index: number, cells: number, end: number): void => {
    const { radix, stride, plain }: Pass = passes[index];
    const shape = { radix, cells, end, stride: CELL * stride, plain: CELL * plain, factors: tables[index] };
    const pass: Instruction =
      index === 0
        ? { ...shape, operation: "gatherAndSplit", sources: addressTable(memory, input.addresses) }
        : { ...shape, operation: stride === 1 ? "last" : "split" };
    instructions.push(pass);
    if (pass.operation === "last") state.lastPasses.push(pass);
    if (stride === 1) return;
    const piece = CELL * stride * Math.max(1, Math.floor(CACHED_CELLS / stride));
    for (let at = cells; at < end; at += piece) add(index + 1, at, Math.min(end, at + piece));
  };
  add(0, first, first + CELL * size);
  return gathered(viewOfCells(first, size, input.gain / Math.sqrt(size)), zero, outputs);
}

/** One instruction for each stretch of sums that have the same number of terms. */
function addSum(state: Compilation, { addresses, weights, gain }: View, { size, starts }: SumStep): View {
  const scaled = (weights ?? new Float64Array(2 * addresses.length).map((_, i) => 1 - (i % 2))).map(
    (value) => gain * value,
  );
  const [sources, factors] = [addressTable(state.memory, addresses), factorTable(state.memory, scaled)];
  const first = turn(state, size);
  const terms = (i: number) => starts[i + 1] - starts[i];
  for (let from = 0, to = 1; to <= size; to++) {
    if (to < size && terms(to) === terms(from)) continue;
    state.instructions.push({
      operation: "sum",
      radix: terms(from),
      cells: first + CELL * from,
      end: first + CELL * to,
      sources: sources + 4 * starts[from],
      factors: factors + 8 * starts[from],
    });
    from = to;
  }
  return viewOfCells(first, size);
}

/** Gives a function that applies the stages, or their adjoint, to every row of x. Both arrays come from a `Memory`. */
export function compileRows(
  memory: Memory,
  stages: readonly RowStage[],
  adjoint = false,
): (x: Float32Array, y: Float32Array) => void {
  const steps = stepsOf(stages, adjoint);
  const inItems = adjoint ? outputItems(stages) : inputItems(stages);
  const outItems = adjoint ? inputItems(stages) : outputItems(stages);
  // An odd input fills a spare cell.
  const most = Math.max(inItems + 1, outItems, ...steps.map(({ size }) => size));
  const [zero, cells] = [memory.bytes(CELL).byteOffset, scratchOf(memory, 2 * CELL * most).byteOffset];
  const spare = cells + CELL * most;
  const state: Compilation = { memory, zero, cells, spare, size: inItems, instructions: [], lastPasses: [] };
  let view = viewOfCells(cells, inItems);
  for (const step of steps) {
    if (step.kind === "gather") view = gathered(view, zero, step.sources, step.weights);
    else if (step.kind === "fft") view = addFft(state, view, step);
    else view = addSum(state, view, step);
  }
  const { addresses, gain } = unweighted(state, view);
  const start = assemble(memory, [
    ...state.instructions,
    { operation: "output", sources: addressTable(memory, addresses) },
  ]);
  return (x, y) =>
    kernels.runRows(start, cells, gain, x.byteOffset, inItems, y.byteOffset, outItems, x.length / (2 * inItems));
}
