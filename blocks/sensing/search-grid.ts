// The ranges and velocities at which a receiver looks.
import type { Grid } from "../../dsp/sensing/correlator.ts";
import { transformSize } from "../../dsp/sensing/spectra.ts";
import type { Findings, Surroundings } from "../../runtime/block/define.ts";
import type { Params } from "../../runtime/block/params.ts";
import { MOST_CELLS } from "../measure/ambiguity/ambiguity-grid.ts";
import { significant } from "../measure/levels.ts";
import {
  checkRange,
  checkVelocity,
  metresPerSample,
  RADIO,
  reviewCarrier,
  reviewSize,
  velocityPerCycle,
} from "./radar.ts";

export const SEARCH = {
  ...RADIO,
  max_range: {
    type: "number",
    unit: "m",
    exclusiveMinimum: 0,
    description: "The map runs from 0 to this range, in m.",
  },
  max_velocity: {
    type: "number",
    unit: "m/s",
    minimum: 0,
    description: "The map covers velocities from minus this to plus this, in m/s.",
  },
  oversampling: {
    type: "integer",
    minimum: 1,
    maximum: 8,
    default: 2,
    description:
      "The map's oversampling: cells per resolution bin. A bin is one sample of delay, and a Doppler shift of a little under one cycle per frame.",
  },
} as const;

export type Search = Params<typeof SEARCH>;
export const FRAMES = { in: "complex", sent: "complex" } as const;
type Frames = Pick<Surroundings<typeof FRAMES>, "inputs">["inputs"];

/** Samples between the longest echo and its periodic image, which keep a delay's phase ramp close to the true sinc. */
export const GUARD = 64;

const longestOf = (search: Search, { in: received, sent }: Frames) =>
  Math.max(received.items, sent.items + Math.ceil(search.max_range / metresPerSample(search)));

/** `margin` is the delays, in samples, that will be looked at beyond the grid. */
export function gridOf(search: Search, frames: Frames, margin = 0): Grid {
  const { max_range, max_velocity, oversampling } = search;
  const size = transformSize(longestOf(search, frames) + Math.max(GUARD, 2 * margin));
  const delays = Math.ceil((oversampling * max_range) / metresPerSample(search));
  const shifts = Math.ceil((oversampling * size * max_velocity) / velocityPerCycle(search));
  return {
    sent: frames.sent.items,
    received: frames.in.items,
    size,
    oversampling,
    delays: { first: 0, count: delays + 1 },
    dopplers: { first: -shifts, count: 2 * shifts + 1 },
  };
}

export function checkSearch(search: Search): Findings {
  return [
    checkRange("max_range", search.max_range, search),
    checkVelocity("max_velocity", search.max_velocity, search),
  ];
}

/** `fitted` is the number of targets that the block keeps tables for. */
export function reviewSearch(search: Search, { inputs, upstream }: Surroundings<typeof FRAMES>, fitted = 0): Findings {
  const { delays, dopplers } = gridOf(search, inputs);
  const [received, sent] = [inputs.in.items, inputs.sent.items];
  const reach = received * metresPerSample(search);
  return [
    ...reviewCarrier(search, upstream),
    ...reviewSize(longestOf(search, inputs), fitted),
    received < sent && {
      message: `it receives ${received} samples per frame, fewer than the ${sent} that were sent`,
      fix: "wire the echo to the main input and the transmitter to sent, and receive for at least as long as is sent",
    },
    search.max_range >= reach && {
      param: "max_range",
      message: `an echo from ${search.max_range} m arrives after the ${received} samples of the received frame`,
      fix: `make max_range well below ${significant(reach)}, or use longer frames`,
    },
    search.max_range < reach &&
      delays.count * dopplers.count > MOST_CELLS && {
        param: delays.count > dopplers.count ? "max_range" : "max_velocity",
        message: `a map of ${delays.count} ranges by ${dopplers.count} velocities has more than ${MOST_CELLS} cells`,
        fix: "lower max_range, max_velocity or oversampling",
      },
  ];
}
