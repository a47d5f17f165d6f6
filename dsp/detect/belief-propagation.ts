import { kernels } from "../kernels.ts";
import type { Memory } from "../memory.ts";
import { addScaled, copy, dot, scaleComplex } from "../vector.ts";
import { type AxisSystem, LEAST_NOISE, type MessagePassing, TINY } from "./axes.ts";

/** Dropped entries hold at most this fraction of a column's energy, and of the noise power per sample. */
const NEGLIGIBLE = 1e-3;
/** Floats for four edges, for four samples, and for what four samples tell a symbol: see assembly/beliefs.ts. */
const [EDGES, SAMPLES, HEARD] = [20, 12, 16];

/** Tells whether A(j x) = j A x, on a probe with no structure. */
function complexLinearity(memory: Memory, system: AxisSystem): () => boolean {
  const [probe, turned] = [memory.floats(system.axes), memory.floats(system.axes)];
  const [image, turnedImage] = [memory.floats(system.floats), memory.floats(system.floats)];
  for (let i = 0; i < probe.length; i++) probe[i] = Math.sin(i * i + 1);
  scaleComplex(probe, 0, 1, turned);
  return () => {
    system.forward(probe, image);
    system.forward(turned, turnedImage);
    scaleComplex(image, 0, 1, image);
    addScaled(turnedImage, -1, image, turnedImage);
    return dot(turnedImage, turnedImage) <= 1e-10 * dot(image, image);
  };
}

/**
 * Gaussian belief propagation with a message on every edge, all renewed at once. A node is a complex symbol if the
 * axes come in `pairs` and A is linear over the complex numbers; otherwise it is one axis.
 */
export function beliefPropagation(memory: Memory, system: AxisSystem, damping: number, pairs: boolean): MessagePassing {
  const { axes, floats, levels, unit, energy } = system;
  const groups = Math.ceil(floats / 8);
  const [pulls, precisions, probe] = [0, 1, 2].map(() => memory.floats(axes));
  const padded = memory.floats(8 * groups);
  const column = padded.subarray(0, floats);
  const [edges, rows] = [memory.floats(EDGES * groups * axes), memory.integers(groups * axes)];
  const starts = new Int32Array(axes + 1);
  const [received, samples, next] = [0, 1, 2].map(() => memory.floats(SAMPLES * groups));
  const [heard, belief] = [memory.floats(HEARD * groups), memory.floats(3)];
  const isComplexLinear = pairs ? complexLinearity(memory, system) : () => false;
  const edgesOf = (node: number) => edges.byteOffset + 4 * EDGES * starts[node];
  const rowsOf = (node: number) => rows.byteOffset + 4 * starts[node];
  let width = 1;
  let noise = 0;

  /** Probes A a column at a time, and returns its energy. */
  function formMatrix(variance: number): number {
    let total = 0;
    for (let node = 0; node * width < axes; node++) {
      probe[node * width] = 1;
      system.forward(probe, column);
      probe[node * width] = 0;
      const gain = dot(column, column);
      const least = NEGLIGIBLE * Math.min((2 * gain) / floats, variance / (axes * energy));
      const [from, to] = [padded.byteOffset, samples.byteOffset];
      const kept = kernels.packColumn(edgesOf(node), rowsOf(node), to, from, groups, least, width * energy);
      starts[node + 1] = starts[node] + kept;
      total += gain;
    }
    return total;
  }

  return {
    pulls,
    precisions,
    start(y, variance) {
      for (let i = 0; i < floats; i++) received[SAMPLES * (i >> 3) + 4 * (i & 1) + ((i >> 1) & 3)] = y[i];
      copy(samples, received);
      width = isComplexLinear() ? 2 : 1;
      const total = formMatrix(2 * variance);
      noise = 2 * Math.max(variance, (LEAST_NOISE * total * width * energy) / axes, TINY);
      return Number.isFinite(total);
    },
    // Incoming and outgoing messages of a node are computed in one pass, while its edges are in the cache.
    observe() {
      const [sums, each] = [belief.byteOffset, heard.byteOffset];
      copy(next, received);
      for (let node = 0; node * width < axes; node++) {
        const count = starts[node + 1] - starts[node];
        kernels.hearSamples(sums, each, edgesOf(node), rowsOf(node), count, samples.byteOffset, noise);
        kernels.weighOthers(each, count, sums, levels, unit);
        kernels.tellSamples(next.byteOffset, edgesOf(node), rowsOf(node), count, each, width, damping);
        for (let part = 0; part < width; part++) {
          pulls[node * width + part] = belief[part];
          precisions[node * width + part] = belief[2];
        }
      }
      return true;
    },
    update: () => copy(samples, next),
  };
}
