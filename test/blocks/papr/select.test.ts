import { expect, test } from "vitest";
import { noise } from "../../dsp/dense.ts";
import { loadGraph, operatorOf, relativeError, runGraph, through } from "../../support/graph.ts";

const STEP = 0.618034;
const select = (params) => ({ type: "select_chirp", to: "tx", ...params });
const frameOf = (x, length, i) => x.slice(i * length, (i + 1) * length);

function ratioOf(x) {
  const powers = Array.from({ length: x.length / 2 }, (_, i) => x[2 * i] ** 2 + x[2 * i + 1] ** 2);
  return (powers.length * Math.max(...powers)) / powers.reduce((a, b) => a + b);
}

/** x[i] · exp(j2π · turns(i)) */
function turned(x, turns) {
  return x.map((value, at) => {
    const angle = 2 * Math.PI * turns(at >> 1);
    return value * Math.cos(angle) + (at % 2 ? x[at - 1] : -x[at + 1]) * Math.sin(angle);
  });
}

const WAVEFORMS = [
  {
    name: "AFBM with that c1_L",
    tx: { type: "afbm_tx" },
    set: { size: 128 },
    chirp: (c) => ({ c1_L: 5 / 256 + c }),
    position: (i) => (i % 64) + (i % 64 < 32 ? 0 : 64),
  },
  {
    name: "AFDM with that c2",
    tx: { type: "afdm_oversampled_tx" },
    set: { size: 128, positions: { count: 128 } },
    chirp: (c) => ({ c2: 1 / (Math.PI * 128 ** 2) - c }),
    position: (i) => i % 128,
  },
];

test.each(WAVEFORMS)("what is sent is $name, and no other candidate has a lower PAPR", async (waveform) => {
  const { tx, set, chirp, position } = waveform;
  const [frames, candidates] = [6, 4];
  const chain = { select: select({ ...set, candidates }), tx };
  const data = noise(2 * 496 * frames);
  const sent = await through(data, chain, { frames });
  // With no data and no transform all candidates tie, which gives codeword 0. `flips` makes the others from it.
  const blank = await through(new Float32Array(2 * 496), { ...chain, tx: { type: "multiply_const", value: 1 } });
  const marked = [...Array(512).keys()].filter((i) => blank[2 * i] !== 0);
  expect(marked).toHaveLength(16);
  const flips = (u, j) => (u >> 1) ^ (u & j & 1);
  const operators = [];
  for (let u = 0; u < candidates; u++) operators.push(await operatorOf({ tx: { ...tx, ...chirp(u * STEP) } }, 512));

  const chosen = new Set();
  for (let frame = 0; frame < frames; frame++) {
    const signals = operators.map((waveformOf, u) => {
      const word = blank.map((value, at) => (flips(u, at) ? -value : value));
      const symbols = turned(word, (i) => u * STEP * position(i) ** 2);
      const values = frameOf(data, 2 * 496, frame).values();
      return waveformOf.forward(symbols.map((value, at) => (marked.includes(at >> 1) ? value : values.next().value)));
    });
    const ratios = signals.map(ratioOf);
    const best = ratios.indexOf(Math.min(...ratios));
    chosen.add(best);
    expect(relativeError(frameOf(sent, sent.length / frames, frame), signals[best])).toBeLessThan(1e-5);
  }
  expect(chosen.size).toBeGreaterThan(1);
  for (const { release } of operators) release();
});

test("one candidate is the plain waveform", async () => {
  const [data, tx] = [noise(2 * 512), { type: "afbm_tx" }];
  expect(await through(data, { select: select({ size: 128, candidates: 1 }), tx })).toEqual(
    await through(data, { tx }),
  );
});

test("16 candidates act as 16 independent draws of AFBM's PAPR", async () => {
  const peaksOf = async (candidates, frames) => {
    const blocks = {
      bits: { type: "random_bits" },
      map: { type: "qam_map" },
      select: select({ size: 128, candidates }),
      tx: { type: "afbm_tx" },
      peaks: { type: "papr" },
    };
    return (await runGraph({ blocks }, { frames })).points[0].results.peaks;
  };
  const [{ ccdf }, { db_at }] = [await peaksOf(1, 4000), await peaksOf(16, 1000)];
  // The least of 16 exceeds a level with probability p^16.
  const level = ccdf.db[ccdf.probability.findIndex((p) => p ** 16 <= 0.1)];
  expect(Math.abs(db_at["1e-1"] - level)).toBeLessThan(0.08);
});

const link = (sender, receiver, detector = "lmmse") => ({
  blocks: {
    source: { type: "null_source" },
    select: select({ size: 128, ...sender }),
    tx: { type: "afbm_tx" },
    noise: { type: "awgn", snr_db: 10 },
    detect: { type: detector, from: "tx" },
    restore: { type: "remove_chirp", size: 128, ...sender, ...receiver },
    sink: { type: "null_sink" },
  },
});

test.each([
  [link({ index_symbols: 3 }), /select: 3 index symbols are too few .* 16 candidates[\s\S]*at least 4/],
  [link({ candidates: 128 }), /select: 16 index symbols are too few[\s\S]*at least 32/],
  [link({ size: 126 }), /select: size \(126\) is not a multiple of 4/],
  [link({}, { candidates: 8 }), /restore: "candidates" is not the same as in "select"/],
  [link({}, { positions: { count: 64 } }), /restore: "positions" is not the same/],
  [link({}, {}, "ep"), /restore: "detect" \(ep\) expects symbols on the constellation/],
  [
    {
      blocks: {
        source: { type: "null_source", count: 2 ** 21 },
        select: select({ size: 4 }),
        tx: { type: "conjugate" },
      },
    },
    /select: 16 candidates of 2097168 symbols need/,
  ],
])("wrong settings are refused at their line (%#)", async (graph, message) => {
  await expect(loadGraph(graph)).rejects.toThrow(new RegExp(`graph.yaml:\\d+:\\d+: error: ${message.source}`));
});

test("a step that repeats a chirp gives a warning", async () => {
  const { warnings } = await loadGraph(link({ step: 0.25 }));
  expect(warnings[0].message).toMatch(/candidate 4 is the same chirp as candidate 0/);
});

test("choosing by the PAPR behind a channel gives a warning", async () => {
  const graph = link({});
  graph.blocks.select.to = "noise";
  expect((await loadGraph(graph)).warnings[0].message).toMatch(/"to: noise" takes in noise, which is no part of/);
});
