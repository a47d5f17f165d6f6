import assert from "node:assert/strict";
import { test } from "node:test";
import { runGraph } from "chirpflow";
import { messagePassing } from "./message_passing.ts";

/** The BER of OTFS over fixed paths. */
async function berOver(paths: { gain: number[]; delay: number; doppler: number }[], snr_db: number): Promise<number> {
  const sizes = { L: 16, K: 8, prefix: 4, prefix_per: "frame" };
  const blocks = {
    bits: { type: "random_bits" },
    map: { type: "qam_map", order: 4 },
    tx: { type: "otfs_tx", ...sizes },
    channel: { type: "dd_channel", paths, doppler_period: 128 },
    noise: { type: "awgn", snr_db },
    rx: { type: "otfs_rx", ...sizes },
    detect: { type: messagePassing, from: "tx", order: 4 },
    demap: { type: "qam_demap", order: 4 },
    errors: { type: "ber" },
  };
  const link = "bits -> map -> tx -> channel -> noise -> rx -> detect -> demap -> errors.received";
  const { points } = await runGraph({ blocks, connections: [link, "bits -> errors.sent"] }, { frames: 16 });
  return Number(points[0]?.results.errors?.ber);
}

test("over one path, QPSK at an Es/N0 of 0 dB has the BER Q(1)", async () => {
  const ber = await berOver([{ gain: [0.6, 0.8], delay: 3, doppler: 1 }], 0);
  // Four standard errors of 4,096 bits.
  assert.ok(Math.abs(ber - 0.1587) < 0.023, `${ber}`);
});

test("it cancels interference that is as strong as the signal", async () => {
  // The matched-filter bound at 14 dB is Q(5) = 3e-7. Taking the second path for noise would give a BER of about 0.2.
  const paths = [
    { gain: [Math.SQRT1_2, 0], delay: 0, doppler: 0 },
    { gain: [0.5, 0.5], delay: 3, doppler: 2 },
  ];
  assert.equal(await berOver(paths, 14), 0);
});
