// The instructions that assembly/rows.ts runs.
import type { Memory } from "../memory.ts";

export const OPERATIONS = { gatherAndSplit: 0, split: 1, last: 2, lastWeighted: 3, sum: 4, output: 5 } as const;

/** Addresses and lengths are in bytes. */
export interface Instruction {
  operation: keyof typeof OPERATIONS;
  /** For a sum, its number of terms. */
  radix?: number;
  cells?: number;
  end?: number;
  stride?: number;
  plain?: number;
  sources?: number;
  factors?: number;
}

export function addressTable(memory: Memory, values: ArrayLike<number>): number {
  const table = memory.integers(values.length);
  table.set(values);
  return table.byteOffset;
}

export function factorTable(memory: Memory, values: Float64Array): number {
  const table = memory.floats(values.length);
  table.set(values);
  return table.byteOffset;
}

export function assemble(memory: Memory, instructions: Instruction[]): number {
  const words = instructions.flatMap(({ operation, radix, cells, end, stride, plain, sources, factors }) =>
    [OPERATIONS[operation], radix, cells, end, stride, plain, sources, factors].map((word) => word ?? 0),
  );
  return addressTable(memory, words);
}
