// Between metres and samples, and the list of targets that the sensing blocks pass to each other.

import { SPEED_OF_LIGHT } from "../../dsp/channel/units.ts";
import type { Echo } from "../../dsp/sensing/spectra.ts";
import type { Finding, Findings } from "../../runtime/block/define.ts";
import type { GraphBlock } from "../../runtime/block/graph.ts";
import { widthOf } from "../../runtime/block/ports.ts";
import { checkCarrier, DEFAULT_CARRIER, SAMPLE_RATE } from "../channel/radio.ts";
import { significant } from "../measure/levels.ts";

export const RADIO = {
  carrier: {
    type: "number",
    unit: "Hz",
    exclusiveMinimum: 0,
    default: DEFAULT_CARRIER,
    description: "The carrier frequency, in Hz.",
  },
  sample_rate: SAMPLE_RATE,
} as const;

export interface Radio {
  carrier: number;
  sample_rate: number;
}

/** The most that one list holds. */
export const MOST_TARGETS = 64;
/** The longest frame, with its longest delay. */
export const MOST_SAMPLES = 2 ** 20;
/** Samples in a block's tables, which grow with targets times samples. */
const MOST_TABLE_SAMPLES = 2 ** 24;

/** Metres of range to a sample of delay, there and back. */
export const metresPerSample = ({ sample_rate }: Radio) => SPEED_OF_LIGHT / (2 * sample_rate);
/** The velocity in m/s whose two-way Doppler shift is one cycle per sample. */
export const velocityPerCycle = ({ carrier, sample_rate }: Radio) => (SPEED_OF_LIGHT * sample_rate) / (2 * carrier);

export interface Target {
  range: number;
  velocity: number;
  re: number;
  im: number;
}

const TARGET_FLOATS = widthOf("targets");
export const LIST_HELP = `An item of the type \`targets\` is four floats: the target's range in m, its velocity in m/s, and the real and imaginary parts of
its gain. Unused items hold zeros.`;

export function targetOf({ delay, doppler, re, im }: Echo, radio: Radio): Target {
  return { range: delay * metresPerSample(radio), velocity: doppler * velocityPerCycle(radio), re, im };
}

export function echoOf({ range, velocity, re, im }: Target, radio: Radio): Echo {
  return { delay: range / metresPerSample(radio), doppler: velocity / velocityPerCycle(radio), re, im };
}

export function writeTargets(list: Float32Array, targets: readonly Target[]): void {
  list.fill(0);
  for (const [i, { range, velocity, re, im }] of targets.entries())
    list.set([range, velocity, re, im], TARGET_FLOATS * i);
}

export function readTargets(list: Float32Array): Target[] {
  const targets: Target[] = [];
  for (let at = 0; at < list.length; at += TARGET_FLOATS) {
    if (list[at + 2] === 0 && list[at + 3] === 0) continue;
    targets.push({ range: list[at], velocity: list[at + 1], re: list[at + 2], im: list[at + 3] });
  }
  return targets;
}

export function checkRange(param: string, range: number, radio: Radio): Finding | false {
  return (
    range / metresPerSample(radio) > MOST_SAMPLES && {
      param,
      message: `a range of ${significant(range)} m is a delay of more than ${MOST_SAMPLES} samples at ${radio.sample_rate} Hz`,
      fix: "give ranges in metres and sample_rate in Hz",
    }
  );
}

export function checkVelocity(param: string, velocity: number, radio: Radio): Finding | false {
  return (
    velocity > velocityPerCycle(radio) / 2 && {
      param,
      message: `a velocity of ${significant(velocity)} m/s shifts the echo by more than half the sample rate of ${radio.sample_rate} Hz`,
      fix: `give velocities in m/s, below ${significant(velocityPerCycle(radio) / 2)}, and carrier and sample_rate in Hz`,
    }
  );
}

export function reviewSize(samples: number, targets: number, param?: string): Findings {
  const tooLong = samples > MOST_SAMPLES;
  return [
    tooLong && {
      message: `a frame with its longest delay has ${samples} samples, and the limit is ${MOST_SAMPLES}`,
      fix: "use shorter frames",
    },
    !tooLong &&
      samples * targets > MOST_TABLE_SAMPLES && {
        param,
        message: `${targets} targets times ${samples} samples is more than the limit of ${MOST_TABLE_SAMPLES}`,
        fix: "use fewer targets or shorter frames",
      },
  ];
}

/** A receiver with another carrier than the scene's would give wrong velocities, with nothing to show for it. */
export function reviewCarrier({ carrier }: Radio, upstream: readonly GraphBlock[]): Findings {
  const scene = upstream.find(({ type }) => type === "target_scene");
  return [
    scene === undefined && checkCarrier(carrier),
    scene !== undefined &&
      Math.abs(Number(scene.params.carrier) / carrier - 1) > 1e-9 && {
        param: "carrier",
        message: `its carrier is ${carrier} Hz, but that of "${scene.name}" is ${scene.params.carrier} Hz`,
        fix: "set both from one variable, or velocities will be out of scale",
        warning: true,
      },
  ];
}
