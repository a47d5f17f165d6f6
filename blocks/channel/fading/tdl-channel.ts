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
    description: "The power delay profile. A to C are NLOS (Rayleigh fading), and D and E are LOS (Rician fading).",
  },
  delay_spread: {
    type: "number",
    unit: "s",
    minimum: 0,
    default: 300e-9,
    description: "The RMS delay spread, in seconds. 0 gives flat fading.",
  },
  speed: { type: "number", unit: "km/h", minimum: 0, default: 0, description: "The receiver's speed, in km/h." },
  carrier: {
    type: "number",
    unit: "Hz",
    exclusiveMinimum: 0,
    default: DEFAULT_CARRIER,
    description: "The carrier frequency in Hz.",
  },
  sample_rate: SAMPLE_RATE,
  latency: {
    type: "integer",
    unit: "samples",
    minimum: 0,
    default: 0,
    description: `The delay of the first path, in samples. With ${REACH - 1} or more, the interpolator's precursors are not cut off.`,
  },
} as const;

type Settings = Params<typeof params>;

/** The model with its delays in samples and its maximum Doppler shift in cycles/sample. */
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
  summary:
    "The 3GPP TR 38.901 tapped delay line channels TDL-A to TDL-E: Rayleigh or Rician fading with a Jakes Doppler spectrum.",
  help: `\`y[n] = Σ h_p[n] · x(n - latency - τ_p · delay_spread · sample_rate)\`, summed over the model's paths with
normalised delays τ_p. The power delay profile sums to 1. Each h_p is a Rayleigh fading process with autocorrelation
\`J0(2π f_D t)\`, where \`f_D = carrier · v / c\` is the maximum Doppler shift. In TDL-D and TDL-E the first path has
Rician fading: it adds a line-of-sight (LOS) component with a random phase and a Doppler shift of 0.7 f_D. Each frame
is a separate burst with an independent channel realisation.

Fractional delays use a windowed-sinc interpolator of ${2 * REACH} taps, whose error is at most -47 dB up to 0.4
cycles/sample. It is non-causal within the frame, so it adds no latency, and any output before sample 0 is dropped.
The output is longer than the input by the maximum delay, rounded down, plus ${REACH} samples.

Like \`dd_channel\`, the block warns if the prefix is too short, or if the chirp rate does not separate the paths.`,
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
