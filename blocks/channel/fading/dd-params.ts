import { complexValue } from "../../basic/params.ts";
import { DEFAULT_CARRIER, SAMPLE_RATE } from "../radio.ts";

export const [DEFAULT_MAX_DELAY, DEFAULT_MAX_DOPPLER, DEFAULT_PERIOD] = [16, 2, 256];

const path = {
  type: "object",
  properties: {
    gain: { ...complexValue, optional: true, description: "A number, or [re, im]. 1 by default." },
    delay: { type: "number", unit: "samples", minimum: 0, optional: true, description: "In samples. 0 by default." },
    doppler: {
      type: "number",
      unit: "cycles/doppler_period",
      optional: true,
      description: "In cycles per `doppler_period`. 0 by default.",
    },
    delay_seconds: {
      type: "number",
      unit: "s",
      minimum: 0,
      optional: true,
      description: "The delay in physical units.",
    },
    doppler_hz: { type: "number", unit: "Hz", optional: true, description: "The Doppler shift in physical units." },
    speed: {
      type: "number",
      unit: "km/h",
      optional: true,
      description: "The speed at which the path shortens, in km/h.",
    },
  },
} as const;

export const params = {
  paths: {
    anyOf: [
      { type: "integer", minimum: 1 },
      { type: "array", items: path, minItems: 1 },
    ],
    default: 3,
    description:
      "How many random paths to draw each frame, or a list of fixed ones: {gain, delay, doppler}, or in physical " +
      "units {gain, delay_seconds, doppler_hz or speed}.",
  },
  max_delay: {
    type: "integer",
    unit: "samples",
    minimum: 0,
    optional: true,
    description: `The longest delay, in samples. By default ${DEFAULT_MAX_DELAY}, or the longest of the listed paths.`,
  },
  max_doppler: {
    type: "number",
    unit: "cycles/doppler_period",
    minimum: 0,
    optional: true,
    description: `The largest Doppler shift of a random path, in cycles per \`doppler_period\`. ${DEFAULT_MAX_DOPPLER} by default.`,
  },
  doppler_period: {
    type: "number",
    unit: "samples",
    exclusiveMinimum: 0,
    optional: true,
    description: `Samples in which a Doppler shift of 1 makes one cycle, ${DEFAULT_PERIOD} by default. At the FFT size, shifts are in subcarriers.`,
  },
  max_delay_seconds: {
    type: "number",
    unit: "s",
    minimum: 0,
    optional: true,
    description: "The longest delay in physical units. For random paths it is rounded down to whole samples.",
  },
  max_speed: {
    type: "number",
    unit: "km/h",
    minimum: 0,
    optional: true,
    description: "The speed that gives a random path's largest Doppler shift, in km/h.",
  },
  carrier: {
    type: "number",
    unit: "Hz",
    exclusiveMinimum: 0,
    optional: true,
    description: `For physical units, in Hz. ${DEFAULT_CARRIER / 1e9}e9 by default.`,
  },
  sample_rate: SAMPLE_RATE,
  mode: {
    type: "string",
    enum: ["linear", "circular"],
    default: "linear",
    description: "Whether delayed samples lengthen the frame or wrap round to its start.",
  },
  prefix_chirp: {
    type: "number",
    default: 0,
    description:
      "In circular mode, the c1 of the chirp-periodic prefix that the wrap stands for. 0 is a cyclic prefix.",
  },
} as const;
