import assert from "node:assert/strict";
import { test } from "node:test";
import { runGraph } from "chirpflow";
import { testBlock } from "chirpflow/testing";
import { activityErrors, imDemap, imMap } from "./index_modulation.ts";

test("all 64 words of a subblock have two active subcarriers and an energy of 4, and come back", async () => {
  const bits = Uint8Array.from({ length: 64 * 6 }, (_, i) => (Math.floor(i / 6) >> (i % 6)) & 1);
  const sent = (await testBlock(imMap, { inputs: { in: bits } })).outputs.out ?? [];
  assert.equal(sent.length, 64 * 8);
  for (let at = 0; at < sent.length; at += 8) {
    const sizes = [...sent.slice(at, at + 8)].map((part) => Math.abs(part).toFixed(5));
    assert.deepEqual(sizes.sort().map(Number), [0, 0, 0, 0, 1, 1, 1, 1]);
  }
  assert.deepEqual((await testBlock(imDemap, { inputs: { in: sent } })).outputs.out, bits);
});

test("the detector trusts a faded subcarrier less", async () => {
  const decide = async (variance: number[]) => {
    const inputs = { in: [1, 1, -2, -2], variance };
    return (await testBlock(imDemap, { params: { n: 2, k: 1 }, inputs })).outputs.out?.join("");
  };
  assert.equal(await decide([1, 1]), "111");
  assert.equal(await decide([1, 10]), "000");
});

test("on idle subcarriers the curve is the false-alarm probability exp(-threshold/N0)", async () => {
  const blocks = {
    idle: { type: "null_source", count: 1000 },
    noise: { type: "awgn", snr_db: 0 },
    activity: { type: activityErrors },
  };
  const connections = ["idle -> noise -> activity.received", "idle -> activity.sent"];
  const { points } = await runGraph({ blocks, connections }, { frames: 40 });
  const { x, y } = (points[0]?.results.activity?.by_threshold ?? {}) as Record<"x" | "y", { values: number[] }>;
  assert.equal(y.values.length, 20);
  // Four standard errors of 40,000 subcarriers.
  for (const [t, threshold] of x.values.entries()) assert.ok(Math.abs(y.values[t] - Math.exp(-threshold)) < 0.01);
});
