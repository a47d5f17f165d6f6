import { expect, test } from "vitest";
import { loadGraph } from "../../support/graph.ts";

const behind = (count, block) => ({
  source: { type: "null_source", count },
  first: { type: "fft", size: 2 },
  it: block,
});
const copies = Object.fromEntries(Array.from({ length: 9 }, (_, i) => [`c${i}`, { type: "conjugate" }]));

test.each([
  [behind(2 ** 25, { type: "null_sink" }), /source gives 33554432 items per frame, and the limit is 16777216/],
  [{ source: { type: "null_source", count: 2 ** 24 }, ...copies }, /c7 .* past 1 GiB/],
  [behind(1e15, { type: "tdl_channel" }), /source gives 1000000000000000 items/],
  [behind(8, { type: "fft", size: 1e12 }), /size of fft must be/],
  [behind(8, { type: "qam_demap", order: 2 ** 40 }), /order of qam_demap must be/],
  [behind(8, { type: "psd", bins: 1e12 }), /bins of psd must be/],
  [behind(8, { type: "fir", design: "low_pass", cutoff: 1e-9 }), /it: its design has \d+ taps/],
  [behind(8, { type: "dd_channel", paths: 1e5, max_delay: 1e6 }), /it: 100000 paths over a frame/],
  [behind(2 ** 22, { type: "ppn_synthesis", size: 2, overlap: 64 }), /it: a frame has 2097152 slots/],
  [behind(2 ** 22, { type: "ppn_analysis", size: 2 }), /it: a frame has \d+ slots/],
  [behind(2 ** 20, { type: "compensate", size: 2 ** 20, from: "first" }), /it: it would probe/],
  [behind(2 ** 20, { type: "sir", from: "first" }), /it: it would probe/],
  [behind(2 ** 20, { type: "latency", from: "first" }), /it: it would probe/],
  [behind(2 ** 20, { type: "one_tap", from: "first", exact: true }), /it: it would probe/],
  [behind(2 ** 20, { type: "lmmse", from: "first", probes: "all" }), /it: it would probe/],
])("an absurd size is refused before the run (%#)", async (blocks, message) => {
  await expect(loadGraph({ blocks })).rejects.toThrow(new RegExp(`graph.yaml:\\d+:\\d+: error: ${message.source}`));
});
