import { OVERHEAD_BITS } from "../../dsp/burst/packet.ts";
import type { Findings } from "../../runtime/block/define.ts";

export const MARKER_PARAMS = {
  length: {
    type: "integer",
    minimum: 32,
    maximum: 4096,
    default: 256,
    description: "Samples in the preamble, and in the postamble.",
  },
  bandwidth: {
    type: "number",
    exclusiveMinimum: 0,
    maximum: 1,
    default: 0.75,
    description: "The share of the sample rate that they occupy, around DC.",
  },
  power: { type: "number", exclusiveMinimum: 0, default: 1, description: "Their mean power, as they are sent." },
} as const;

const LEAST_TONES = 32;

export function checkMarkers({ length, bandwidth }: { length: number; bandwidth: number }): Findings {
  const least = Math.ceil(LEAST_TONES / bandwidth);
  return [
    length * bandwidth < LEAST_TONES && {
      param: "length",
      message: `a preamble of length ${length} and bandwidth ${bandwidth} is too short to be told from noise`,
      fix:
        least > MARKER_PARAMS.length.maximum
          ? `make bandwidth at least ${Math.ceil((1e4 * LEAST_TONES) / length) / 1e4}`
          : `make length at least ${least}`,
    },
  ];
}

export const PACKET_BITS = {
  type: "integer",
  minimum: OVERHEAD_BITS + 8,
  maximum: 2 ** 23,
  multipleOf: 8,
  description: `Bits in a packet, ${OVERHEAD_BITS} of which are not payload.`,
} as const;

/** A result lists no more than this many bursts or packets. */
export const MOST_LISTED = 16;
