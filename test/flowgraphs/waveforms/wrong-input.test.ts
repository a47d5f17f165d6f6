import { expect, test } from "vitest";
import { loadGraph } from "../../support/graph.ts";

const around = (block, source = "{ type: null_source }") => `version: 1
blocks:
  source: ${source}
  mine: { type: ${block} }
  sink: { type: null_sink }
connections: [source -> mine -> sink]
stop: { frames: 1 }
`;

test.each([
  ["afbm_tx, L: 200", "L (200) is more than P (192)"],
  ["afbm_rx, L: 200", "L (200) is more than P (192)"],
  ["afbm_printed_tx, L: 200", "L (200) is more than P (192)"],
  ["afbm_tx, P: 300", "P (300) is more than N (256)"],
  ["afbm_tx, L: 126", "L (126) is not a multiple of 4"],
  ["afbm_tx, P: 191", "P (191) is odd"],
  ["afbm_tx, N: 255", "N (255) is odd"],
  ["afbm_tx, K: 2.5", "K (2.5) is not a positive integer"],
  ["afbm_tx, filter: phydyas, overlap: 1.5", "not defined for overlap 1.5"],
  ["afbm_tx, filter: hermit", "hermite"],
  ["afdm_tx, L: 8", "the prefix (16) is longer than L (8)"],
  ["afdm_oversampled_rx, prefix: 257", "the prefix (257) is longer than N (256)"],
  ["ofdm_tx, prefix: 257", "the prefix (257) is longer than N (256)"],
  ["ofdm_tx, L: 300", "L (300) is more than N (256)"],
  ["fbmc_tx, K: 3", "K (3) is not a positive even number"],
  ["pruned_dft_s_fbmc_tx, L: 126", "L (126) is not a multiple of 4"],
  ["daft_s_afdm_tx, step: 2", "L (128) times step (2) is more than P (192)"],
  ["ocdm_tx, L: 8", "the prefix (16) is longer than L (8)"],
  ["otfs_rx, prefix_per: slot", "prefix_per is slot"],
  ["transpose, rows: 2000, columns: 1000", "a matrix of 2000 by 1000 has more than"],
  ["place, size: 6, positions: { count: 3, step: 3 }", "position 6 is outside a row of size 6"],
  ["idaft, size: 8, pruned: 9", "pruned (9) is more than size (8)"],
  ["spectral_pad, size: 9, padded_size: 8", "size (9) is more than padded_size (8)"],
  ["place, size: 6", "size (6) is not a multiple of 4"],
  ["place, size: 6, positions: [0, 6]", "position 6 is outside a row of size 6"],
  ["unplace, size: 6, positions: [0, 2, 0]", "position 0 is listed more than once"],
  ["add_prefix, size: 4, length: 5", "a prefix of 5 samples is longer than its symbol of 4"],
  ["ppn_synthesis, size: 7", "size (7) is odd"],
  ["ppn_synthesis, size: 8, overlap: 0.01", "leaves the filter no taps"],
  ["ppn_analysis, size: 8, filter: [0, 0]", "every tap of the filter is zero"],
])("%s is refused at the user's line", async (block, cause) => {
  const { problems } = await loadGraph(around(block)).catch((error) => error);
  expect(problems).toHaveLength(1);
  expect(problems[0].message).toContain(cause);
  expect(problems[0].places[0]).toMatchObject({ file: expect.stringMatching(/graph\.yaml$/), line: 4 });
});

test.each([
  ["afbm_rx", 1280],
  ["ofdm_rx", 1088],
])("%s refuses less than a burst, and warns of a second one", async (type, burst) => {
  const fed = (count) => loadGraph(around(type, `{ type: null_source, count: ${count} }`));
  await expect(fed(burst - 1)).rejects.toThrow(`at least ${burst}`);
  expect((await fed(burst + 16)).warnings).toEqual([]);
  expect((await fed(2 * burst)).warnings).toMatchObject([
    { message: expect.stringContaining(`the first ${burst} of`) },
  ]);
});
