// The unitary DFT of any size, on any array. It runs the same compiled row programs as the blocks `fft` and `ifft`.
import { type Arena, createArena, inKernelMemory } from "./memory.ts";
import { checkComplex, checkCount, isReadable, staged } from "./operands.ts";
import { compileRows } from "./rows/compile.ts";
import { outputFor } from "./vector.ts";

/** Past either limit, the plans that were used longest ago are dropped. The latest two always stay. */
const [MOST_PLANS, MOST_BYTES] = [64, 2 ** 27];

interface Plan {
  arena: Arena;
  run(x: Float32Array, y: Float32Array): void;
  lastUse: number;
}

/** By size, which is negative for an inverse. */
const plans = new Map<number, Plan>();
let uses = 0;

function newPlan(key: number): Plan {
  const arena = createArena();
  try {
    return { arena, run: compileRows(arena, [{ kind: "dft", size: Math.abs(key), inverse: key < 0 }]), lastUse: 0 };
  } catch (error) {
    arena.release();
    throw error;
  }
}

function dropOldPlans(): void {
  let bytes = 0;
  for (const [rank, [key, { arena }]] of [...plans].sort(([, a], [, b]) => b.lastUse - a.lastUse).entries()) {
    bytes += arena.size;
    if (rank < 2 || (rank < MOST_PLANS && bytes <= MOST_BYTES)) continue;
    arena.release();
    plans.delete(key);
  }
}

function planFor(key: number): Plan {
  const known = plans.get(key);
  const plan = known ?? newPlan(key);
  plan.lastUse = ++uses;
  if (!known) {
    plans.set(key, plan);
    dropOldPlans();
  }
  return plan;
}

function transform(who: string, sign: number, x: Float32Array, size: number, out?: Float32Array): Float32Array {
  const y = outputFor(who, x, out);
  if (x.length === 0) return y;
  const { run } = planFor(sign * size);
  if (inKernelMemory(y) && isReadable(x, y)) run(x, y);
  else staged([x, y], true, run);
  return y;
}

function checkRows(who: string, x: Float32Array, size: number): void {
  checkComplex(who, "x", x);
  checkCount(who, "size", size);
  if (x.length % (2 * size) !== 0) {
    throw new RangeError(`${who}: x has ${x.length / 2} complex samples, which is not a multiple of size ${size}`);
  }
}

/** X[k] = Σ x[n]·exp(-j2πkn/N) / √N, for any N. */
export function fft(x: Float32Array, out?: Float32Array): Float32Array {
  checkComplex("fft", "x", x);
  return transform("fft", 1, x, x.length / 2, out);
}

/** x[n] = Σ X[k]·exp(j2πkn/N) / √N, for any N. */
export function ifft(x: Float32Array, out?: Float32Array): Float32Array {
  checkComplex("ifft", "x", x);
  return transform("ifft", -1, x, x.length / 2, out);
}

/** The `fft` of each run of `size` complex samples. Four rows take about as long as one. */
export function fftRows(x: Float32Array, size: number, out?: Float32Array): Float32Array {
  checkRows("fftRows", x, size);
  return transform("fftRows", 1, x, size, out);
}

/** The `ifft` of each run of `size` complex samples. */
export function ifftRows(x: Float32Array, size: number, out?: Float32Array): Float32Array {
  checkRows("ifftRows", x, size);
  return transform("ifftRows", -1, x, size, out);
}
