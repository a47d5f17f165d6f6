import { execFileSync } from "node:child_process";
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { ROOT } from "../../support/cli.ts";
import { runGraph, scratch } from "../../support/graph.ts";
import { describeWith, findPython } from "../../support/optional.ts";

const WAVEFORMS = readdirSync(join(ROOT, "flowgraphs/waveforms")).flatMap(
  (name) => /^(.+)_tx\.yaml$/.exec(name)?.[1] ?? [],
);

/** The first two cancel each other at some times and frequencies, which is where a solver that stops early fails. */
const PATHS = [
  { gain: [0.7, 0], delay: 0, doppler: 0.05 },
  { gain: [0, -0.7], delay: 3, doppler: -0.1 },
  { gain: [0.01, 0.01], delay: 11, doppler: 1.7 },
];

async function record(waveform, order, snr_db) {
  const folder = scratch();
  const sink = (name) => ({ type: "file_sink", path: join(folder, name) });
  const blocks = {
    bits: { type: "random_bits" },
    map: { type: "qam_map", order },
    tx: { type: `${waveform}_tx` },
    channel: { type: "dd_channel", paths: PATHS },
    noise: { type: "awgn", snr_db },
    detect: { type: "lmmse", from: "tx", order },
    demap: { type: "qam_demap", order },
    errors: { type: "ber" },
    biased: { type: "lmmse", from: "tx", unbiased: false },
    sent: sink("sent.bits"),
    received: sink("received.cf32"),
    estimates: sink("biased.cf32"),
  };
  const connections = [
    "bits -> map -> tx -> channel -> noise -> detect -> demap -> errors.received",
    ...["bits -> errors.sent", "bits -> sent", "noise -> received", "noise -> biased -> estimates"],
  ];
  const { points, warnings } = await runGraph({ blocks, connections }, { frames: 12 });
  return { folder, order, snr_db, warnings, errors: points[0].results.errors.bit_errors };
}

describeWith(findPython("numpy"), "a Python with NumPy")("at the ends of the range", (python) => {
  it.each(WAVEFORMS)("%s makes the errors of the dense model", async (waveform) => {
    const cases = [];
    for (const order of [4, 256]) for (const snr_db of [0, 40]) cases.push(await record(waveform, order, snr_db));
    const job = join(scratch(), "job.json");
    writeFileSync(job, JSON.stringify({ waveform, paths: PATHS, cases }));
    const env = { ...process.env, OPENBLAS_NUM_THREADS: "1" };
    const dense = JSON.parse(String(execFileSync(python, [join(ROOT, "test/oracle/detect_dense.py"), job], { env })));
    for (const [i, { order, snr_db, errors, warnings }] of cases.entries()) {
      const name = `order ${order} at ${snr_db} dB`;
      expect(dense[i].noise, name).toBeCloseTo(1, 1);
      expect(dense[i].distance, name).toBeLessThan(5e-3);
      expect(Math.abs(errors - dense[i].bit_errors), name).toBeLessThanOrEqual(0.02 * dense[i].bit_errors + 2);
      expect(
        warnings.filter((text) => /converge|precision/.test(text)),
        name,
      ).toEqual([]);
    }
  });
});
