// Unlike limits.test.ts, these use the real blocks and go on to the results.
import fc from "fast-check";
import { expect, test } from "vitest";
import { BUILT_IN } from "../../../host/built-in.ts";
import { nodeHost } from "../../../host/node-host.ts";
import { reportFiles, resultsJson } from "../../../host/results/output-folder.ts";
import { mapValues } from "../../../runtime/block/json.ts";
import { InputError, RunError } from "../../../runtime/block/problems.ts";
import { loadExperiment } from "../../../runtime/experiment/prepare.ts";
import { parseResults } from "../../../runtime/results/parse.ts";
import { resultsOf } from "../../support/graph.ts";
import { paramsOf } from "./fixture.ts";
import { fuzzing, mutants } from "./mutation.ts";

const GRAPHS = {
  link: `version: 1
seed: 5
variables: { snr: 10, L: 8 }
blocks:
  bits: { type: random_bits }
  map: { type: qam_map, order: 4 }
  tx: { type: afbm_tx, L: $L, P: 12, N: 16, K: 2, filter: hermite }
  channel: { type: dd_channel, paths: 2, max_delay: 3, max_doppler: 1, doppler_period: 16 }
  noise: { type: awgn, snr_db: $snr }
  detect: { type: lmmse, from: tx, max_iterations: 20 }
  demap: { type: qam_demap, order: 4 }
  errors: { type: ber }
connections: [bits -> map -> tx -> channel -> noise -> detect -> demap -> errors.received, bits -> errors.sent]
sweep: { snr: { from: 0, to: 2, step: 2 } }`,
  measurements: `version: 1
blocks:
  bits: { type: random_bits }
  map: { type: qam_map, order: 16 }
  tx: { type: ofdm_tx, L: 4, N: 8, K: 2, prefix: 2 }
  amp: { type: rapp, from: tx, backoff_db: 3, smoothness: 2 }
  peaks: { type: papr, start: 1, length: 8 }
  spectrum: { type: psd, bins: 64, band: 0.5, oobe_offset: 0.1 }
  shape: { type: ambiguity, max_delay: 2, delay_step: 1, max_doppler: 1, doppler_step: 0.5 }
  dots: { type: constellation, points: 5 }
connections: [bits -> map -> tx -> amp -> peaks, amp -> spectrum, tx -> shape, map -> dots]`,
  receiver: `version: 1
blocks:
  bits: { type: random_bits }
  map: { type: qam_map, order: 4 }
  tx: { type: ofdm_tx, L: 4, N: 8, K: 2, prefix: 2 }
  fading: { type: tdl_channel, model: A, delay_spread: 1e-8, speed: 30, carrier: 2e9, sample_rate: 1e6 }
  drift: { type: carrier_offset, offset: 0.01, phase: 1 }
  jitter: { type: phase_noise, linewidth: 0.001 }
  noise: { type: awgn, ebn0_db: 10 }
  detect: { type: ep, from: tx, damping: 0.5, max_iterations: 3 }
  span: { type: latency, from: tx, threshold_db: -60 }
  lead: { type: add_preamble, length: 48, gap: 5 }
  find: { type: preamble_detector, count: 20, length: 48, max_offset: 0.01 }
connections: [bits -> map -> tx -> fading -> drift -> jitter -> noise -> detect, tx -> span, tx -> lead -> find]`,
  stream: `version: 1
blocks:
  tone: { type: signal_source, frequency: 100, sample_rate: 1000, count: 32 }
  sum: { type: add }
  echo: { type: delay, items: 40 }
  damp: { type: multiply_const, value: [0.5, 0] }
  filter: { type: fir, taps: [1, 2, 1] }
  rate: { type: resample, interpolation: 3, decimation: 2 }
  late: { type: skip, items: 3 }
  some: { type: head, items: 50 }
  power: { type: welch, size: 16, overlap: 0.5 }
connections: [tone -> sum -> echo -> damp -> sum.other, sum -> filter -> rate -> late -> some -> power]`,
};

function loadText(text, files = {}) {
  const all = new Map(Object.entries({ "main.yaml": text, ...files }).map(([name, each]) => [`/${name}`, each]));
  const host = {
    ...nodeHost,
    display: (file) => file,
    unreadable: (file) => (all.has(file) ? undefined : nodeHost.unreadable(file)),
    readText: (file) => all.get(file) ?? nodeHost.readText(file),
  };
  return loadExperiment("/main.yaml", { host, registry: BUILT_IN, frames: 2 });
}

function expectLocated(error) {
  if (!(error instanceof InputError)) throw error;
  expect(error.problems.length).toBeGreaterThan(0);
  for (const { places } of error.problems) expect(places[0]?.line).toBeGreaterThan(0);
}

/** That a signal overflows or vanishes shows only in the run. */
const BAD_SIGNAL = /^block \S+ \(\w+\) failed in frame \d+: .*(NaN or an infinity|zero)/;

test.each(Object.keys(GRAPHS))("a mutated %s runs or gives located errors", async (name) => {
  const run = async (text) => {
    const results = await resultsOf(await loadText(text));
    expect(parseResults([...resultsJson(results)].join(""), "results.json").complete).toBe(true);
  };
  await run(GRAPHS[name]);
  const survives = (text) =>
    run(text).catch((error) => (error instanceof RunError && BAD_SIGNAL.test(error.message)) || expectLocated(error));
  await fc.assert(fc.asyncProperty(mutants(GRAPHS[name]), survives), fuzzing(40));
});

test("a mutated expression gives a finite number or a located error", async () => {
  const valid = "$n > 2 && !($s == 'a') ? max($m) ^ -2 % 7 + $m[1] / sqrt($o.k) : round(pi * length([1, 2.5e0]))";
  const variables = "variables: { n: 4, s: b, m: [1, 2], o: { k: 4 } }";
  const factorOf = async (text) => (await paramsOf(`gain, factor: ${JSON.stringify(text)}`, variables)).factor;
  expect(await factorOf(valid)).toBe(1.25);
  const survives = (text) => factorOf(text).then((value) => Number.isFinite(value), expectLocated);
  await fc.assert(fc.asyncProperty(mutants(valid), survives), fuzzing(300));
});

const OWN = ["constructor", "toString", "hasOwnProperty", "length", "then", "toJSON"];

/** Blocks, variables, a sweep, ports, a run, a figure and a table all have this name. */
function studyWith(name) {
  const files = {
    "sub.yaml": `version: 1
variables: { N: 1 }
inputs: { N: N }
outputs: { N: N }
blocks: { N: { type: awgn, snr_db: $N } }`,
    "link.yaml": `version: 1
variables: { N: 1 }
blocks:
  bits: { type: random_bits, count: 64 }
  map: { type: qam_map }
  sub: { type: /sub.yaml, N: $N }
  demap: { type: qam_demap }
  N: { type: ber }
connections: [bits -> map -> sub.N -> demap -> N.received, bits -> N.sent]
sweep: { N: [0, 1] }`,
    "main.yaml": `version: 1
runs: { N: { flowgraph: /link.yaml }, other: { flowgraph: /link.yaml, set: { N: 3 } } }
figures: [{ name: N, kind: ber, series: [{ run: N, block: N }] }]
tables: [{ name: N, columns: [N], rows: [["\${at(N, 'N', 1).N.bits}"]] }]`,
  };
  return loadText(
    "",
    mapValues(files, (text) => text.replace(/\bN\b/g, name)),
  );
}

test.each(OWN)("%s is just a name, through to the report", async (name) => {
  const results = parseResults([...resultsJson(await resultsOf(await studyWith(name)))].join(""), "results.json");
  expect(results.points[1]).toMatchObject({ run: name, variables: { [name]: 1 }, results: { [name]: { bits: 128 } } });
  expect(results.tables[0].rows).toEqual([["128"]]);
  const report = await reportFiles("", results, expect.unreachable);
  expect([...report.keys()]).toContain(`${name}.svg`);
  expect(report.get("results.csv")).toContain(`${name}_ber`);
  for (const text of report.values())
    expect(text.replace(/<script.*?<\/script>/gs, "")).not.toMatch(/native code|\[object |undefined|NaN/);
});

test("__proto__ is refused", async () => {
  await expect(studyWith("__proto__")).rejects.toThrow(/main.yaml:2:9: error: a run cannot be called "__proto__"/);
});
