import type { Finding } from "../../runtime/block/define.ts";
import type { ParamSchema } from "../../runtime/block/params.ts";
import { significant } from "../measure/levels.ts";

export const DEFAULT_SAMPLE_RATE = 3.84e6;
export const DEFAULT_CARRIER = 4e9;

const RATE = { type: "number", exclusiveMinimum: 0 } as const;

/** For a block with `defaultRate`. Typed as a number, because the planner replaces "auto" with the rate. */
export const SAMPLE_RATE = {
  anyOf: [RATE, { enum: ["auto"] }],
  unit: "Hz",
  default: "auto",
  formerDefault: DEFAULT_SAMPLE_RATE,
  description:
    "The sample rate in Hz. `auto` takes the input's rate, or 3.84e6 (256 subcarriers of 15 kHz) if it has none.",
} as ParamSchema as typeof RATE;

const LONGEST_DELAY = 2 ** 20;
/** In seconds. Even HF (shortwave) channels have shorter delays. */
const LONGEST_LIKELY_DELAY = 0.05;
const LOWEST_LIKELY_CARRIER = 5e4;

/** Catches a carrier that was given in GHz or MHz. */
export function checkCarrier(carrier = DEFAULT_CARRIER): Finding | false {
  return (
    carrier < LOWEST_LIKELY_CARRIER && {
      message: `carrier is ${carrier} Hz, which is implausibly low for radio, so that motion gives almost no Doppler shift`,
      fix: `give it in Hz or with its unit, as in ${carrier} ${carrier < 300 ? "GHz" : "MHz"}`,
      param: "carrier",
      warning: true,
    }
  );
}

/** Catches a time that was given in ns or µs. */
export function checkDelay(param: string, seconds: number, sampleRate: number): Finding | false {
  const fits = seconds * sampleRate <= LONGEST_DELAY;
  // At a rate of 1, seconds stand for samples.
  const unlikely = seconds > LONGEST_LIKELY_DELAY && sampleRate !== 1;
  const flaw = fits ? "implausibly long for a radio channel" : `more than ${LONGEST_DELAY} samples at ${sampleRate} Hz`;
  return (
    (!fits || unlikely) && {
      message: `${param} gives a delay of ${significant(seconds)} s, which is ${flaw}`,
      fix: "give it in seconds: 300 ns is 300e-9",
      param,
      ...(fits && { warning: true }),
    }
  );
}

export function checkShift(param: string, hertz: number, sampleRate: number): Finding | false {
  return (
    Math.abs(hertz) > sampleRate / 2 && {
      message: `${param} gives a shift of ${significant(hertz)} Hz, more than half the sample rate of ${sampleRate} Hz`,
      fix: "give frequencies and sample_rate in Hz, and speeds in km/h",
      param,
    }
  );
}

/** Whether restarting a frequency shift (in cycles/sample) in each frame causes a phase discontinuity. */
export function jumpsBetweenFrames(shift: number, items: number): boolean {
  return Math.abs(shift * items - Math.round(shift * items)) > 1e-6;
}
