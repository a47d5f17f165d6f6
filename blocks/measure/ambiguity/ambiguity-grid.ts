import type { Steps } from "../../../dsp/spectrum/ambiguity.ts";
import type { Findings } from "../../../runtime/block/define.ts";
import type { JsonObject } from "../../../runtime/block/json.ts";
import type { Params } from "../../../runtime/block/params.ts";
import { decibels, highest, rounded, significant } from "../levels.ts";

export const MOST_CELLS = 300_000;
const DOPPLER_STEPS = 64;
/** Keeps rounding from dropping a last step that ends exactly at the limit. */
const SLACK = 1e-9;

export const params = {
  max_delay: {
    type: "number",
    unit: "samples",
    minimum: 0,
    maximum: 2 ** 20,
    default: 16,
    description: "The grid covers delays from minus this to plus this, in samples.",
  },
  delay_step: {
    type: "number",
    unit: "samples",
    exclusiveMinimum: 0,
    default: 0.25,
    description: "The grid's step in delay, in samples.",
  },
  max_doppler: {
    type: "number",
    unit: "cycles/doppler_period",
    minimum: 0,
    default: 2,
    description: "The grid covers Doppler shifts from minus this to plus this, in cycles per `doppler_period`.",
  },
  doppler_step: {
    type: "number",
    unit: "cycles/doppler_period",
    exclusiveMinimum: 0,
    optional: true,
    description: `The grid's step in Doppler shift. By default \`max_doppler\` / ${DOPPLER_STEPS}.`,
  },
  doppler_period: {
    type: "number",
    unit: "samples",
    exclusiveMinimum: 0,
    default: 256,
    description:
      "The number of samples in which a normalised Doppler shift of 1 makes one cycle. Set it to the FFT size for shifts in subcarrier spacings.",
  },
} as const;

export type Settings = Params<typeof params>;

/** Doppler shifts are in cycles per `doppler_period`. */
export function gridOf({
  max_delay,
  delay_step,
  max_doppler,
  doppler_step,
}: Settings): Record<"delay" | "doppler", Steps> {
  const steps = (most: number, step: number) => ({ count: most && Math.floor(most / step + SLACK), step });
  return {
    delay: steps(max_delay, delay_step),
    doppler: steps(max_doppler, doppler_step ?? max_doppler / DOPPLER_STEPS),
  };
}

export function check(settings: Settings): Findings {
  const { max_doppler, doppler_period } = settings;
  const grid = gridOf(settings);
  const [delays, dopplers] = [grid.delay, grid.doppler].map(({ count }) => 2 * count + 1);
  return [
    ...(["delay", "doppler"] as const).map(
      (axis) =>
        settings[`max_${axis}`] > 0 &&
        grid[axis].count === 0 && {
          param: `${axis}_step`,
          message: `${axis}_step ${grid[axis].step} is more than max_${axis} ${settings[`max_${axis}`]}`,
          fix: `use a smaller step, or set max_${axis} to 0 for a single cut`,
        },
    ),
    delays * dopplers > MOST_CELLS && {
      param: delays > dopplers ? "max_delay" : "doppler_step",
      message: `a grid of ${delays} delays by ${dopplers} Doppler shifts has more than the ${MOST_CELLS} cells that can be recorded`,
      fix: "raise delay_step or doppler_step, or lower max_delay or max_doppler",
    },
    max_doppler > doppler_period / 2 && {
      param: "max_doppler",
      message: `max_doppler ${max_doppler} is more than half of doppler_period ${doppler_period}, where shifts start to repeat`,
      fix: `make max_doppler at most ${doppler_period / 2}`,
    },
  ];
}

export function review(settings: Settings, items: number): Findings {
  const { count, step } = gridOf(settings).doppler;
  const lobe = settings.doppler_period / items;
  return [
    settings.max_delay > 0 &&
      settings.delay_step > 1 && {
        param: "delay_step",
        message: `delay_step ${settings.delay_step} skips some integer delays, so the grid can miss lobes`,
        fix: "make delay_step at most 1, unless the signal is narrow in band",
        warning: true,
      },
    count > 0 &&
      step > lobe / 2 && {
        param: settings.doppler_step === undefined ? "max_doppler" : "doppler_step",
        message: `a Doppler step of ${significant(step)} is too coarse for the zero-delay cut's figures: a frame of ${items} samples has lobes ${significant(lobe)} wide`,
        fix: `make doppler_step at most ${significant(lobe / 4)}`,
        warning: true,
      },
  ];
}

/** The figures of a symmetric cut, from its powers at 0, 1, 2… steps from the peak. What it does not reach is left out. */
export function lobesOf(power: readonly number[], step: number): JsonObject {
  const half = power[0] / 2;
  const below = power.findIndex((value) => value < half);
  if (below < 0) return {};
  // A main lobe's flank is straighter in amplitude than in power or in dB.
  const [inside, edge, outside] = [power[below - 1], half, power[below]].map(Math.sqrt);
  const width_3db = significant(2 * step * (below - 1 + (inside - edge) / (inside - outside)), 6);
  const rise = power.findIndex((value, i) => i > below && value >= power[i - 1]);
  if (rise < 0) return { width_3db };
  const sum = (values: number[]) => values.reduce((a, b) => a + b, 0);
  const [main, sides] = [power.slice(0, rise), power.slice(rise)];
  return {
    width_3db,
    psl_db: rounded(decibels(highest(sides) / power[0]), 3),
    islr_db: rounded(decibels((2 * sum(sides)) / (2 * sum(main) - power[0])), 3),
  };
}
