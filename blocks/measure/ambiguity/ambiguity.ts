import { ambiguityAdder, type Steps } from "../../../dsp/spectrum/ambiguity.ts";
import { defineBlock } from "../../../runtime/block/define.ts";
import type { JsonObject } from "../../../runtime/block/json.ts";
import { reviewFrameLength } from "../frame-length.ts";
import { decibels, rounded, significant } from "../levels.ts";
import { check, gridOf, lobesOf, MOST_CELLS, params, review, type Settings } from "./ambiguity-grid.ts";

/** Below this, what is measured is the rounding of single precision. */
const FLOOR_DB = -120;

export const ambiguity = defineBlock({
  name: "ambiguity",
  summary: "Measures the frames' ambiguity function, with its zero-Doppler and zero-delay cuts.",
  help: `\`χ(ℓ, f) = Σ x[n] conj(x[n - ℓ]) exp(-j2πfn / doppler_period)\`, with x zero outside its frame. The result is the mean of
|χ|² over frames, in dB below its peak at (0, 0) and no lower than ${FLOOR_DB}. An echo from a \`dd_channel\` path has its peak at
that path's delay and Doppler shift. At fractional delays, χ is interpolated as a band-limited signal. The grid can
have ${MOST_CELLS} cells.

A cut's main lobe ends at the first minimum past its half-power point. \`width_3db\` is its full width at half power. The
peak sidelobe level \`psl_db\` is the highest level outside the main lobe, and the integrated sidelobe ratio \`islr_db\` is the
energy outside it divided by that inside. All three cover only the grid, and are left out if the grid is too small for them.`,
  params,
  inputs: { in: "complex" },
  check,
  review: (settings, { inputs, ...around }) => [
    ...review(settings, inputs.in.items),
    reviewFrameLength("the ambiguity function", inputs.in.items, around),
  ],
  footprint(settings) {
    const { delay, doppler } = gridOf(settings);
    return { numbers: (2 * delay.count + 1) * (2 * doppler.count + 1) };
  },
  create(settings, { inputs, memory }) {
    const { delay, doppler } = gridOf(settings);
    const step = doppler.step / settings.doppler_period;
    const add = ambiguityAdder(memory, inputs.in.items, delay, { ...doppler, step });
    const power = new Float64Array((2 * delay.count + 1) * (doppler.count + 1));
    return {
      work: ({ in: x }) => add(power, x),
      collect() {
        const done = Array.from(power);
        power.fill(0);
        return done;
      },
    };
  },
  measure: {
    merge: (a: number[], b: number[]) => a.map((power, i) => power + b[i]),
    result: ambiguityResult,
    fields: {
      map: "Delays in `x.values`, Doppler shifts in `y.values`, and in `db` a row of levels for each shift.",
      zero_doppler: "The cut along delay: `x.values`, `db`, `width_3db` (samples), `psl_db` and `islr_db`.",
      zero_delay: "The cut along Doppler, with the same fields. Its width is in cycles per `doppler_period`.",
    },
    display: {
      quantities: {
        "zero_doppler.width_3db": {
          label: "3 dB width in delay",
          unit: "samples",
          title: "Delay resolution",
          format: ".3g",
        },
        "zero_doppler.psl_db": { label: "delay PSL", unit: "dB", title: "Peak sidelobe level in delay", format: ".2f" },
        "zero_doppler.islr_db": {
          label: "delay ISLR",
          unit: "dB",
          title: "Integrated sidelobe ratio in delay",
          format: ".2f",
        },
        "zero_delay.width_3db": {
          label: "3 dB width in Doppler",
          unit: "cycles per Doppler period",
          title: "Doppler resolution",
          format: ".3g",
        },
        "zero_delay.psl_db": {
          label: "Doppler PSL",
          unit: "dB",
          title: "Peak sidelobe level in Doppler",
          format: ".2f",
        },
        "zero_delay.islr_db": {
          label: "Doppler ISLR",
          unit: "dB",
          title: "Integrated sidelobe ratio in Doppler",
          format: ".2f",
        },
      },
      columns: ["zero_doppler", "zero_delay"].flatMap((cut) => [`${cut}.width_3db`, `${cut}.psl_db`, `${cut}.islr_db`]),
      figures: {
        ambiguity: { shape: "map", field: "map" },
        ambiguity_zero_doppler: { shape: "cut", field: "zero_doppler" },
        ambiguity_zero_delay: { shape: "cut", field: "zero_delay" },
      },
    },
  },
});

function ambiguityResult(power: number[], settings: Settings): JsonObject {
  const { delay, doppler } = gridOf(settings);
  const peak = power[delay.count];
  if (peak === 0) throw new Error("the ambiguity function is undefined, because all samples are zero");
  // Only shifts from 0 up are kept, since |χ(-ℓ, -f)| = |χ(ℓ, f)|.
  const at = (l: number, f: number): number =>
    f < 0 ? at(-l, -f) : Math.max(10 ** (FLOOR_DB / 10), power[f * (2 * delay.count + 1) + delay.count + l] / peak);
  const axis = (label: string, steps: Steps) => ({
    label,
    values: indicesOf(steps).map((i) => significant(i * steps.step, 12)),
  });
  const x = axis("Delay (samples)", delay);
  const y = axis(`Doppler shift (cycles per ${settings.doppler_period} samples)`, doppler);
  const cut = (title: string, along: JsonObject, steps: Steps, level: (i: number) => number) => {
    const levels = indicesOf(steps).map(level);
    const db = levels.map((value) => rounded(decibels(value), 3));
    return { title, x: along, db, ...lobesOf(levels.slice(steps.count), steps.step) };
  };
  const db = indicesOf(doppler).map((f) => indicesOf(delay).map((l) => rounded(decibels(at(l, f)), 2)));
  return {
    map: { title: "Ambiguity function", x, y, db },
    zero_doppler: cut("Ambiguity function at zero Doppler", x, delay, (l) => at(l, 0)),
    zero_delay: cut("Ambiguity function at zero delay", y, doppler, (f) => at(0, f)),
  };
}

function indicesOf({ count }: Steps): number[] {
  return Array.from({ length: 2 * count + 1 }, (_, i) => i - count);
}
