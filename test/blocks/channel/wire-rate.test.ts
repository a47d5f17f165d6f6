import { describe, expect, it } from "vitest";
import { defineBlock } from "../../../runtime/block/define.ts";
import { arrayBlocks, loadGraph, resultsOf, runGraph } from "../../support/graph.ts";

const tone = (sample_rate, count = 480) => ({ type: "signal_source", waveform: "constant", sample_rate, count });
const messages = async (document) => (await loadGraph(document, { frames: 1 })).warnings.map(({ message }) => message);

async function samplesOf(chain, frames = 1, more = []) {
  const { blocks, taken } = arrayBlocks(new Float32Array());
  const document = { blocks: { ...chain, sink: { type: "array_sink" } } };
  const experiment = await loadGraph(document, { blocks: [...blocks, ...more], frames });
  const { runs } = await resultsOf(experiment);
  return { y: taken(), recorded: runs[0].graph.blocks, warnings: experiment.warnings };
}

describe("a block with physical units", () => {
  it("shifts by offset_hz at the wire's rate, and records that rate", async () => {
    const { y, recorded, warnings } = await samplesOf({
      source: tone(48e3),
      turn: { type: "carrier_offset", offset_hz: 6000 },
    });
    expect(Math.atan2(y[3], y[2])).toBeCloseTo(Math.PI / 4, 6);
    expect([recorded[1].params.sample_rate, warnings]).toEqual([48e3, []]);
  });

  it("is checked against the wire's rate", async () => {
    const shifted = (rate, offset_hz) => ({
      blocks: { source: tone(rate), turn: { type: "carrier_offset", offset_hz } },
    });
    expect(await messages(shifted(40e6, 10e6))).toEqual([]);
    await expect(messages(shifted(48e3, 30e3))).rejects.toThrow(/half the sample rate of 48000 Hz/);
  });

  it.each([
    [{ type: "tdl_channel", speed: 100 }, Math.floor(8.6523 * 300e-9 * 30.72e6) + 8],
    [{ type: "dd_channel", max_delay_seconds: 1e-6, max_speed: 100 }, 30],
    [{ type: "target_scene", targets: [{ range: 150 }] }, Math.ceil((300 / 299792458) * 30.72e6) + 8],
    [{ type: "phase_noise", linewidth: 1000 }, 0],
  ])("%j does what it does when told the wire's rate", async (block, tail) => {
    const source = tone(30.72e6);
    const { y } = await samplesOf({ source, block });
    expect(y.length / 2).toBe(480 + tail);
    expect(y).toEqual((await samplesOf({ source, block: { ...block, sample_rate: 30.72e6 } })).y);
    const unrated = tone(undefined);
    const usual = await samplesOf({ source: unrated, block: { ...block, sample_rate: 3.84e6 } });
    expect((await samplesOf({ source: unrated, block })).y).toEqual(usual.y);
  });

  it("can be a plugin", async () => {
    const clock = defineBlock({
      name: "clock",
      summary: "Gives its rate.",
      params: { sample_rate: { type: "number", optional: true } },
      inputs: { in: "complex" },
      outputs: { out: "real" },
      defaultRate: () => 8000,
      create: ({ sample_rate }) => ({ work: (_, { out }) => void out.fill(sample_rate) }),
    });
    const rateBehind = async (source) => (await samplesOf({ source, clock: { type: "clock" } }, 1, [clock])).y[0];
    expect([await rateBehind(tone(48e3)), await rateBehind(tone(undefined))]).toEqual([48e3, 8000]);
  });

  it("has the wire's rate in a detector's system", async () => {
    const blocks = {
      source: { type: "noise_source", sample_rate: 48e3, count: 64 },
      turn: { type: "carrier_offset", offset_hz: 6000, known: true },
      back: { type: "matched_filter", from: "turn" },
    };
    const [sent, received] = [await samplesOf({ source: blocks.source }), await samplesOf(blocks)];
    expect([...received.y]).toEqual([...sent.y].map((value) => expect.closeTo(value, 5)));
  });

  it("finds a target at its range, with the rate on the source alone", async () => {
    const blocks = {
      source: { type: "noise_source", sample_rate: 30.72e6, count: 512 },
      scene: { type: "target_scene", targets: [{ range: 200 }], sample_rate: 30.72e6 },
      find: { type: "target_estimator", max_range: 400, max_velocity: 0, targets: 1 },
    };
    const connections = ["source -> scene -> find", "source -> find.sent"];
    const { points, warnings } = await runGraph({ blocks, connections }, { frames: 1 });
    expect(points[0].results.find.detections[0].range).toBeCloseTo(200, 0);
    expect(warnings).toEqual([]);
  });
});

describe("rates that disagree are warned of", () => {
  const turn = { type: "carrier_offset", offset_hz: 100, continuous: true };

  it("on the wire and in a setting, which holds", async () => {
    const { y, warnings } = await samplesOf({ source: tone(48e3), turn: { ...turn, sample_rate: 800 } });
    expect(Math.atan2(y[3], y[2])).toBeCloseTo(Math.PI / 4, 6);
    expect(warnings[0].message).toBe("turn: its sample_rate is 800 Hz, but that of its input is 48000 Hz");
  });

  it("in two blocks of one path", async () => {
    const link = (last) => ({
      blocks: { source: { type: "null_source" }, fade: { type: "tdl_channel", sample_rate: 1e6 }, last },
    });
    expect(await messages(link(turn))).toEqual([expect.stringContaining('that of "fade" is 1000000 Hz')]);
    expect(await messages(link({ ...turn, sample_rate: 1e6 }))).toEqual([]);
    expect(await messages(link({ type: "carrier_offset", offset: 0.1 }))).toEqual([]);
  });

  it("on two inputs", async () => {
    const find = { type: "cfar", max_range: 1000, max_velocity: 100 };
    const blocks = { echo: tone(4e6), sent: tone(2e6), find };
    expect(await messages({ blocks, connections: ["echo -> find", "sent -> find.sent"] })).toEqual([
      "the sample rates differ: find.in has 4000000 Hz, but find.sent has 2000000 Hz",
    ]);
  });

  it("before and behind a waveform, until the rate is confirmed", async () => {
    const link = (last) => ({ blocks: { source: tone(512e3, 512), tx: { type: "ofdm_tx" }, last } });
    expect(await messages(link(turn))).toEqual([expect.stringContaining("it works at 1088000 Hz")]);
    expect(await messages(link({ ...turn, sample_rate: 1088e3 }))).toEqual([]);
  });
});

describe("a stream through a block that takes bursts", () => {
  const source = { type: "signal_source", frequency: 0.013, count: 50 };

  it.each([7, 120])("is the convolution of the whole stream once a tail of %i is added back", async (delay) => {
    const channel = { type: "dd_channel", paths: [{ gain: 1 }, { gain: 0.5, delay }] };
    const [{ fix }] = (await samplesOf({ source, channel })).warnings;
    expect(fix).toContain(`{ type: overlap_add, tail: ${delay} }`);
    const { y, warnings } = await samplesOf({ source, channel, join: { type: "overlap_add", tail: delay } }, 4);
    const x = (n) => (n >= 0 && n < 200 ? Math.cos(2 * Math.PI * 0.013 * n) : 0);
    const wanted = Array.from({ length: 200 + delay }, (_, n) => expect.closeTo(x(n) + 0.5 * x(n - delay), 5));
    expect([...y].filter((_, i) => i % 2 === 0)).toEqual(wanted);
    expect(warnings).toEqual([]);
  });

  it.each([
    [{ type: "tdl_channel" }, "adds a tail of 17"],
    [{ type: "dd_channel", paths: [{ doppler: 0.3 }] }, "phase starts anew"],
    [{ type: "dd_channel", mode: "circular" }, "wraps the end"],
    [{ type: "carrier_offset", offset: 0.013 }, "phase starts anew"],
    [{ type: "phase_noise", linewidth: 10 }, "goes back to 0"],
    [{ type: "papr" }, "depends on the frame's length"],
  ])("%j is warned of, unlike bursts", async (block, text) => {
    const stream = { ...source, count: undefined };
    expect(await messages({ blocks: { stream, block } })).toEqual([expect.stringContaining(text)]);
    expect(await messages({ blocks: { stream, rows: { type: "ifft", size: 64 }, block } })).toEqual([]);
  });

  it("has its tail named as the cause of a size that does not fit", async () => {
    const blocks = { source, channel: { type: "dd_channel" }, sum: { type: "add" } };
    const connections = ["source -> channel -> sum", "source -> sum.other"];
    await expect(messages({ blocks, connections })).rejects.toThrow(/adds a tail of 16/);
  });

  it("is not warned of if a detector takes each frame", async () => {
    const blocks = { source, channel: { type: "dd_channel" }, back: { type: "matched_filter", from: "channel" } };
    expect(await messages({ blocks })).toEqual([]);
  });

  it("has phase noise whose steps are as small between frames as within them, with continuous", async () => {
    const wander = { type: "phase_noise", linewidth: 1e-4 / (2 * Math.PI), continuous: true };
    const { y, warnings } = await samplesOf({ source: tone(1, 500), wander }, 20);
    let largest = 0;
    for (let i = 2; i < y.length; i += 2) largest = Math.max(largest, Math.hypot(y[i] - y[i - 2], y[i + 1] - y[i - 1]));
    // Steps have a deviation of 0.01, and the phase at a frame's end one of 0.22.
    expect(largest).toBeGreaterThan(0.03);
    expect(largest).toBeLessThan(0.055);
    expect(warnings).toEqual([]);
  });
});
