import { createFractionalLine, REACH, tailFor, touchedDelays } from "../../../dsp/channel/fractional-delay.ts";
import { jakesFading, shiftCount } from "../../../dsp/channel/jakes.ts";
import { RAY_DOPPLER, type TdlModel, tdlProfile } from "../../../dsp/channel/tdl-profiles.ts";
import { dopplerOf, snapped } from "../../../dsp/channel/units.ts";
import { defineBlock, type Findings } from "../../../runtime/block/define.ts";
import type { Params } from "../../../runtime/block/params.ts";
import { MOST_ITEMS } from "../../../runtime/block/ports.ts";
import { checkCarrier, checkDelay, checkShift, DEFAULT_CARRIER, DEFAULT_SAMPLE_RATE, SAMPLE_RATE } from "../radio.ts";
import { instanceOf } from "./line-instance.ts";
import { reviewTransmitter } from "./review.ts";

const MOST_TABLE_BYTES = 2 ** 30;

const params = {
  model: {
    type: "string",
    enum: ["A", "B", "C", "D", "E", "TDL-A", "TDL-B", "TDL-C", "TDL-D", "TDL-E"],
    default: "C",
    description: "The profile. D and E have a line of sight.",
  },
  delay_spread: {
    type: "number",
    unit: "s",
    minimum: 0,
    default: 300e-9,
    description: "The RMS delay spread, in seconds. 0 gives flat fading.",
  },
  speed: { type: "number", unit: "km/h", minimum: 0, default: 0, description: "The receiver's speed, in km/h." },
  carrier: { type: "number", unit: "Hz", exclusiveMinimum: 0, default: DEFAULT_CARRIER, description: "In Hz." },
  sample_rate: SAMPLE_RATE,
  latency: {
    type: "integer",
    unit: "samples",
    minimum: 0,
    default: 0,
    description: `The sample at which the first path arrives. From ${REACH - 1} on, nothing arrives before sample 0.`,
  },
} as const;

type Settings = Params<typeof params>;

/** The model with its delays in samples and its largest shift in cycles a sample. */
function scaled({ model, delay_spread, speed, carrier, sample_rate, latency }: Settings) {
  const profile = tdlProfile(model.slice(-1) as TdlModel);
  return {
    ...profile,
    seconds: Math.max(...profile.delays) * delay_spread,
    delays: profile.delays.map((delay) => latency + snapped(delay * delay_spread * sample_rate)),
    doppler: dopplerOf(speed, carrier) / sample_rate,
  };
}

function tableOf(settings: Settings, items: number) {
  const { delays, doppler } = scaled(settings);
  const samples = items + tailFor(delays);
  // The planner refuses such a frame, and counting its shifts would take minutes.
  const rows = samples > MOST_ITEMS ? 0 : touchedDelays(delays).length + 2 * shiftCount(doppler * samples);
  return { samples, doppler, bytes: 8 * samples * rows };
}

function reviewSize(settings: Settings, items: number): Findings {
  const { samples, doppler, bytes } = tableOf(settings, items);
  return [
    bytes > MOST_TABLE_BYTES && {
      message: `the fading of a frame of ${samples} samples and ${Math.round(doppler * samples)} Doppler cycles needs ${(bytes / 2 ** 30).toFixed(1)} GiB, and 1 GiB is the most`,
      fix: "use shorter frames",
    },
  ];
}

export const tdlChannel = defineBlock({
  name: "tdl_channel",
  summary: "The tapped delay lines TDL-A to TDL-E of 3GPP TR 38.901, with Jakes fading, in physical units.",
  help: `\`y[n] = Σ h_p[n] · x(n - latency - τ_p · delay_spread · sample_rate)\`, over the model's paths of delay τ_p. Their
mean powers sum to 1. Each h_p is complex Gaussian with autocorrelation \`J0(2π f_D t)\`, where \`f_D = carrier · v / c\`.
In D and E the first path also has a line of sight, with a random phase and a shift of 0.7 f_D. Each frame is a burst of
its own, with fading that is drawn anew.

A delay that is not whole is a windowed sinc of ${2 * REACH} taps, right to -47 dB up to 0.4 cycles a sample. It looks ahead
within the frame, so it adds no latency; what would arrive before sample 0 is dropped. The frame grows by the longest
delay, rounded down, and ${REACH} samples. It warns, as \`dd_channel\` does, of a prefix that is too short and of a chirp that does not keep the paths apart.`,
  params,
  inputs: { in: "complex" },
  outputs: { out: "complex" },
  linear: true,
  channel: true,
  wholeFrames: true,
  defaultRate: () => DEFAULT_SAMPLE_RATE,
  check: (settings) => [
    checkCarrier(settings.carrier),
    checkDelay("delay_spread", scaled(settings).seconds, settings.sample_rate),
    checkShift("speed", dopplerOf(settings.speed, settings.carrier), settings.sample_rate),
  ],
  sizes: (settings, { in: items }) => ({ out: items + tailFor(scaled(settings).delays) }),
  review: (settings, { inputs, upstream }) => [
    ...reviewSize(settings, inputs.in.items),
    ...reviewTransmitter({ kind: "profile", ...scaled(settings) }, upstream),
  ],
  footprint: (settings, { inputs }) => ({ bytes: tableOf(settings, inputs.in.items).bytes }),
  create(settings, { inputs, memory, random }) {
    const { delays, powers, rayPower, doppler } = scaled(settings);
    const line = createFractionalLine(memory, inputs.in.items, delays);
    const ray = rayPower > 0 ? { power: rayPower, doppler: RAY_DOPPLER * doppler } : undefined;
    return { begin: jakesFading(memory, random, line.taps, { powers, doppler, ray }), ...instanceOf(line) };
  },
});
