// P. Raviteja, K. T. Phan, Y. Hong and E. Viterbo, "Interference Cancellation and Iterative Detection for Orthogonal
// Time Frequency Space Modulation", IEEE Transactions on Wireless Communications, 2018.
import { defineBlock, type SystemMatrix } from "chirpflow";
import { qamPoints, scaleComplex } from "chirpflow/dsp";

/** An entry h of H, with h·a for each constellation point a, and the messages that pass along it. */
type Edge = { column: number; images: Float32Array; pmf: Float64Array; logLikelihoods: Float64Array };

/** The factor graph: each row's edges. Entries that are too weak for one count as noise. */
function factorGraph({ rows, columns, values: h }: SystemMatrix, points: Float32Array, noise: number, weak: number) {
  const order = points.length / 2;
  return Array.from({ length: rows }, (_, row) => {
    const node = { edges: [] as Edge[], noise };
    for (let column = 0, at = 2 * row * columns; column < columns; column++, at += 2) {
      const power = h[at] ** 2 + h[at + 1] ** 2;
      if (power <= weak) node.noise += power;
      else {
        const images = scaleComplex(points, h[at], h[at + 1]);
        const pmf = new Float64Array(order).fill(1 / order);
        node.edges.push({ column, images, pmf, logLikelihoods: new Float64Array(order) });
      }
    }
    return node;
  });
}

/** The mean and the variance of an edge's share of the received sample. */
function moments({ images, pmf }: Edge) {
  const share = { re: 0, im: 0, variance: 0 };
  for (let a = 0; a < pmf.length; a++) {
    share.re += pmf[a] * images[2 * a];
    share.im += pmf[a] * images[2 * a + 1];
    share.variance += pmf[a] * (images[2 * a] ** 2 + images[2 * a + 1] ** 2);
  }
  share.variance = Math.max(0, share.variance - share.re ** 2 - share.im ** 2);
  return share;
}

/** From an observation y to its symbols: for each of them, the interference of the others is taken as Gaussian. */
function observe(edges: Edge[], noise: number, yRe: number, yIm: number): void {
  const shares = edges.map(moments);
  const restRe = shares.reduce((rest, { re }) => rest - re, yRe);
  const restIm = shares.reduce((rest, { im }) => rest - im, yIm);
  const total = shares.reduce((sum, { variance }) => sum + variance, noise);
  edges.forEach(({ images, logLikelihoods }, e) => {
    const { re, im, variance } = shares[e];
    for (let a = 0; a < logLikelihoods.length; a++) {
      const distance = (restRe + re - images[2 * a]) ** 2 + (restIm + im - images[2 * a + 1]) ** 2;
      logLikelihoods[a] = -distance / (total - variance);
    }
  });
}

/** Turns log-likelihoods into probabilities, in place. */
function softmax(p: Float64Array): Float64Array {
  let top = -Infinity;
  let sum = 0;
  for (let a = 0; a < p.length; a++) top = Math.max(top, p[a]);
  for (let a = 0; a < p.length; a++) p[a] = Math.exp(p[a] - top);
  for (let a = 0; a < p.length; a++) sum += p[a];
  for (let a = 0; a < p.length; a++) p[a] /= sum;
  return p;
}

export const messagePassing = defineBlock({
  name: "mp_detector",
  summary: "Detects QAM symbols by message passing on the channel matrix, and gives hard decisions.",
  params: {
    from: { type: "string", description: "The modulator. H runs from its input to this block's, with perfect CSI." },
    order: { type: "integer", enum: [2, 4, 16, 64], default: 4, description: "Points in the constellation." },
    iterations: { type: "integer", minimum: 1, default: 20, description: "The most iterations." },
    damping: { type: "number", exclusiveMinimum: 0, maximum: 1, default: 0.6, description: "A new message's weight." },
    weak: { type: "number", minimum: 0, default: 0.05, description: "An |h|² below this times N0 counts as noise." },
  },
  inputs: { in: "complex" },
  outputs: { out: "complex" },
  system: true,
  role: "detector",
  wholeFrames: true,
  sizes: (_, inputs, system) => ({ out: system?.input.items ?? inputs.in }),
  inspect: (_, { system }) => [
    !system.matrix().complex && { message: "it needs a complex-linear system, unlike OQAM" },
  ],
  create({ order, iterations, damping, weak }, { system }) {
    const [points, extrinsic] = [qamPoints(order), new Float64Array(order)];
    return {
      work({ in: y }, { out }) {
        // The floor keeps the likelihoods finite when there is no noise.
        const noise = Math.max(system.noiseVariance(), 1e-6);
        const graph = factorGraph(system.matrix(), points, noise, weak * noise);
        const edges = graph.flatMap((node) => node.edges);
        // The convergence indicator is the share of the symbols whose likeliest point has a probability over 0.99.
        for (let i = 0, best = -1; i < iterations && best < 1; i++) {
          for (const [row, node] of graph.entries()) observe(node.edges, node.noise, y[2 * row], y[2 * row + 1]);
          const beliefs = Array.from({ length: out.length / 2 }, () => new Float64Array(order));
          for (const edge of edges) for (let a = 0; a < order; a++) beliefs[edge.column][a] += edge.logLikelihoods[a];
          // From a symbol to an observation: what all of its other observations say.
          for (const { column, pmf, logLikelihoods } of edges) {
            for (let a = 0; a < order; a++) extrinsic[a] = beliefs[column][a] - logLikelihoods[a];
            softmax(extrinsic);
            for (let a = 0; a < order; a++) pmf[a] += damping * (extrinsic[a] - pmf[a]);
          }
          const indicator = beliefs.map(softmax).filter((p) => Math.max(...p) > 0.99).length / beliefs.length;
          if (indicator < best) continue;
          best = indicator;
          beliefs.forEach((p, column) => {
            const a = p.indexOf(Math.max(...p));
            out.set(points.subarray(2 * a, 2 * a + 2), 2 * column);
          });
        }
      },
    };
  },
});
