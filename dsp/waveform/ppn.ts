import { kernels } from "../kernels.ts";
import type { Memory } from "../memory.ts";

/** Fills y from x. Both are in the kernels' memory. */
type Apply = (y: Float32Array, x: Float32Array) => void;

export interface PpnShape {
  size: number;
  slots: number;
  /** The length of the filtered signal. Samples past the last slot's end are written as zero and never read. */
  samples: number;
}

/** y[to + i] += taps[tap + i]·x[from + i], for i below `length`. */
interface Stretch {
  to: number;
  from: number;
  tap: number;
  length: number;
}

export function ppnSamples(size: number, taps: number, slots: number): number {
  return taps + ((slots - 1) * size) / 2;
}

/** Slot k starts at sample k·size/2 and repeats under the taps, with its sample 0 under the middle one. */
function synthesisStretches(taps: number, { size, slots }: PpnShape): Stretch[] {
  const stretches: Stretch[] = [];
  const first = (size - (Math.floor(taps / 2) % size)) % size;
  for (let slot = 0; slot < slots; slot++) {
    for (let tap = 0; tap < taps; ) {
      const phase = (first + tap) % size;
      const length = Math.min(size - phase, taps - tap);
      stretches.push({ to: (slot * size) / 2 + tap, from: slot * size + phase, tap, length });
      tap += length;
    }
  }
  return stretches;
}

/** Cuts the output wherever a stretch starts or ends, so that the kernel writes each sample once. */
function compileStretches(memory: Memory, stretches: Stretch[], weights: Float32Array, items: number): Apply {
  const ends = stretches.flatMap(({ to, length }) => [to, to + length]);
  const edges = [...new Set([0, items, ...ends])].sort((a, b) => a - b);
  const runAt = new Map(edges.map((edge, run) => [edge, run]));
  const terms = edges.slice(1).map((): number[] => []);
  for (const { to, from, tap, length } of stretches) {
    for (let run = runAt.get(to) ?? 0; edges[run] < to + length; run++) {
      const done = edges[run] - to;
      terms[run].push(8 * (from + done), weights.byteOffset + 8 * (tap + done));
    }
  }
  const words = terms.flatMap((list, run) => [edges[run + 1] - edges[run], list.length / 2, ...list]);
  const table = memory.integers(words.length);
  table.set(words);
  const runs = terms.length;
  return (y, x) => kernels.sumWindowed(y.byteOffset, x.byteOffset, table.byteOffset, runs);
}

/** The polyphase network G, from slots to samples, and G^T. */
export function createPpn(
  memory: Memory,
  taps: readonly number[],
  shape: PpnShape,
): { synthesise: Apply; analyse: Apply } {
  const weights = memory.floats(2 * taps.length);
  weights.set(taps.flatMap((tap) => [tap, tap]));
  const stretches = synthesisStretches(taps.length, shape);
  const reversed = stretches.map((stretch) => ({ ...stretch, to: stretch.from, from: stretch.to }));
  return {
    synthesise: compileStretches(memory, stretches, weights, shape.samples),
    analyse: compileStretches(memory, reversed, weights, shape.slots * shape.size),
  };
}
