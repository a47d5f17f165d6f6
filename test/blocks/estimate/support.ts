import { arrayBlocks, runGraph } from "../../support/graph.ts";

export const SMALL_AFBM = { type: "afbm_tx", L: 64, P: 96, N: 128 };

/** The blocks from the bits to the noise. A test's own blocks replace those of the same name. */
export function link(blocks = {}, connections = []) {
  return {
    blocks: {
      bits: { type: "random_bits" },
      map: { type: "qam_map" },
      pilots: { type: "insert_pilots" },
      tx: { type: "afbm_tx" },
      channel: { type: "dd_channel" },
      noise: { type: "awgn", snr_db: 15 },
      ...blocks,
    },
    connections: ["bits -> map -> pilots -> tx -> channel -> noise", ...connections],
  };
}

/** Runs a graph, and gives its results and what each of the named outputs carried. */
export async function tapped({ blocks, connections }, outputs, { blocks: extra = [], ...options } = {}) {
  const sinks = outputs.map(() => arrayBlocks(new Float32Array()));
  const types = sinks.map(({ blocks }, i) => ({ ...blocks[1], name: `tap_${i}` }));
  const { points, warnings } = await runGraph(
    {
      blocks: { ...blocks, ...Object.fromEntries(types.map(({ name }) => [name, { type: name }])) },
      connections: [...connections, ...outputs.map((output, i) => `${output} -> tap_${i}`)],
    },
    { blocks: [...types, ...extra], frames: 1, ...options },
  );
  return { wires: sinks.map(({ taken }) => taken()), results: points[0].results, warnings };
}

/** Listed paths of a `dd_channel` as a frame of a `paths` wire. */
export function pathItems(paths) {
  return Float32Array.from(paths.flatMap(({ gain, delay, doppler }) => [...gain, delay, doppler / 256]));
}

export const PATHS = [
  { gain: [0.7, -0.3], delay: 0, doppler: 1.37 },
  { gain: [-0.2, 0.5], delay: 5, doppler: -0.61 },
  { gain: [0.1, 0.3], delay: 13, doppler: 1.93 },
];
