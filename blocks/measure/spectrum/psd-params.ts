import { powerOfTwoFrom } from "../../../dsp/rows/fft-plan.ts";
import type { Findings, Framing } from "../../../runtime/block/define.ts";
import type { Params } from "../../../runtime/block/params.ts";
import { significant } from "../levels.ts";

const MOST_BINS = 2 ** 20;
/** Without padding, the bins of a short burst can all fall on the nulls between its sidelobes. */
const PADDING = 4;
/** A stream's frames can be of any length, which should not blur its spectrum. */
const LEAST_SEGMENT = 1024;
/** Keeps rounding from moving an edge past a bin, or past Nyquist, that it meets exactly. */
const SLACK = 1e-12;

const offset = { type: "number", minimum: 0 } as const;

export const params = {
  bins: {
    type: "integer",
    minimum: 2,
    maximum: MOST_BINS,
    optional: true,
    description: `The number of frequency bins. By default, the smallest power of two that holds a frame, or ${PADDING} frames with \`band\` or \`oobe_offset\`; for \`welch\`, at least ${LEAST_SEGMENT}.`,
  },
  estimator: {
    enum: ["auto", "periodogram", "welch"],
    default: "auto",
    formerDefault: "periodogram",
    description:
      "`periodogram` transforms each frame, and `welch` segments that run across frames. `auto` is `welch` on a stream, unless `window` is given.",
  },
  window: {
    enum: ["auto", "none", "hann", "blackman_harris"],
    default: "auto",
    formerDefault: "none",
    description:
      "The window applied to each frame or segment. `auto` is `none` for `periodogram`, and `hann` for `welch`.",
  },
  occupied_share: {
    type: "number",
    exclusiveMinimum: 0,
    exclusiveMaximum: 1,
    default: 0.99,
    description: "The fraction of the power within `occupied_bandwidth`.",
  },
  band: {
    type: "number",
    unit: "cycles/sample",
    exclusiveMinimum: 0,
    maximum: 1,
    optional: true,
    description: "The width of the assigned channel, in cycles/sample.",
  },
  band_centre: {
    type: "number",
    unit: "cycles/sample",
    minimum: -0.5,
    maximum: 0.5,
    default: 0,
    description: "The centre of the assigned channel, in cycles/sample.",
  },
  adjacent_spacing: {
    type: "number",
    unit: "cycles/sample",
    minimum: 0,
    optional: true,
    description:
      "The spacing between the centres of the assigned and adjacent channels, in cycles/sample. By default `band`. 0 turns the ACLR off.",
  },
  oobe_offset: {
    unit: "cycles/sample",
    anyOf: [offset, { type: "array", items: offset, minItems: 2, maxItems: 2 }],
    optional: true,
    description:
      "The offset at which `oobe_db` starts, or a range `[from, to]`, in cycles/sample. It counts from the edges of `band`, or else of the occupied band.",
  },
  out_of_band: {
    unit: "cycles/sample",
    type: "array",
    items: { type: "number", minimum: 0, maximum: 0.5 },
    minItems: 2,
    maxItems: 2,
    optional: true,
    description: "`[low, high]`: the range of absolute frequency, in cycles/sample, that `oobe_db` covers.",
  },
} as const;

export type Settings = Params<typeof params>;

export function settle(settings: Settings, { framing }: { framing: Framing }): Partial<Settings> {
  const suited = framing === "stream" && settings.window === "auto" ? "welch" : "periodogram";
  const estimator = settings.estimator === "auto" ? suited : settings.estimator;
  return { estimator, window: windowOf({ ...settings, estimator }) };
}

export function windowOf({ estimator, window }: Settings): Exclude<Settings["window"], "auto"> {
  if (window !== "auto") return window;
  return estimator === "welch" ? "hann" : "none";
}

export function binsOf({ bins, band, oobe_offset, estimator }: Settings, items: number): number {
  const padded = band === undefined && oobe_offset === undefined ? 2 : Math.min(MOST_BINS, PADDING * items);
  return bins ?? powerOfTwoFrom(Math.max(padded, items, estimator === "welch" ? LEAST_SEGMENT : 0));
}

export function frequenciesOf(bins: number): number[] {
  return Array.from({ length: bins }, (_, i) => (i - Math.floor(bins / 2)) / bins);
}

/** The centres of the adjacent channels, lower then upper, each only if that channel lies under Nyquist. */
export function adjacentCentres({ band, band_centre, adjacent_spacing = band }: Settings): (number | undefined)[] {
  if (band === undefined || !adjacent_spacing) return [];
  return [band_centre - adjacent_spacing, band_centre + adjacent_spacing].map((centre) =>
    Math.max(Math.abs(centre), Math.abs(band_centre)) + band / 2 <= 0.5 + SLACK ? centre : undefined,
  );
}

/** Tells whether `oobe_db` covers a frequency. `occupied` has the edges that count when there is no `band`. */
export function oobeCovers(settings: Settings, occupied: readonly number[]): (frequency: number) => boolean {
  const { out_of_band: range, oobe_offset, band, band_centre } = settings;
  if (range) return (frequency) => Math.abs(frequency) >= range[0] && Math.abs(frequency) <= range[1];
  if (oobe_offset === undefined) return () => false;
  const [from, to = 1] = [oobe_offset].flat();
  const [low, high] = band === undefined ? occupied : [band_centre - band / 2, band_centre + band / 2];
  return (frequency) => {
    const away = frequency - (low + high) / 2;
    const past = Math.abs(away - Math.round(away)) - (high - low) / 2;
    return past >= from - SLACK && past <= to + SLACK;
  };
}

export function check(settings: Settings): Findings {
  const { out_of_band, oobe_offset, band, band_centre, adjacent_spacing } = settings;
  const spacing = adjacent_spacing ?? band ?? 0;
  return [
    ...Object.entries({ out_of_band, oobe_offset }).map(
      ([param, range]) =>
        Array.isArray(range) &&
        range[0] > range[1] && {
          param,
          message: `${param} starts at ${range[0]}, above its end ${range[1]}`,
          fix: `write [${range[1]}, ${range[0]}]`,
        },
    ),
    out_of_band !== undefined &&
      oobe_offset !== undefined && {
        param: "oobe_offset",
        message: "oobe_offset and out_of_band both say what oobe_db covers",
        fix: "keep one of them, or use a second psd block",
      },
    band === undefined &&
      spacing > 0 && {
        param: "adjacent_spacing",
        message: `adjacent_spacing ${significant(spacing)} needs the width of the channels`,
        fix: "give band, in cycles/sample",
      },
    band !== undefined &&
      spacing > 0 &&
      spacing < band - SLACK && {
        param: "adjacent_spacing",
        message: `adjacent_spacing ${significant(spacing)} is less than band ${significant(band)}, so the channels overlap`,
        fix: `make adjacent_spacing at least ${band}: it runs from centre to centre`,
      },
    band !== undefined &&
      adjacentCentres(settings).includes(undefined) && {
        param: adjacent_spacing === undefined ? "band" : "adjacent_spacing",
        message: `there will be no aclr_db: beside band ${significant(band)}, an adjacent channel reaches ${significant(Math.abs(band_centre) + spacing + band / 2)} cycles/sample, past Nyquist at 0.5`,
        fix: `oversample the waveform at least ${Math.ceil(100 * (2 * (Math.abs(band_centre) + spacing) + band - SLACK)) / 100} times more and divide the frequencies given here by that factor, or set adjacent_spacing to 0 if you need no ACLR`,
        warning: true,
      },
  ];
}

export function review(settings: Settings, items: number): Findings {
  const { out_of_band: range, oobe_offset, band } = settings;
  if (range === undefined && oobe_offset === undefined) return [];
  const bins = binsOf(settings, items);
  const [from] = [oobe_offset ?? 0].flat();
  const room = (1 - (band ?? 0)) / 2;
  if (from > room + SLACK) {
    return [
      {
        param: "oobe_offset",
        message: `there will be no oobe_db: oobe_offset ${significant(from)} is past Nyquist, which is ${band === undefined ? "at most " : ""}${significant(room)} cycles/sample from the band's edge`,
        fix: `make oobe_offset less than ${significant(room)}, or oversample the waveform more and divide the frequencies given here by that factor`,
        warning: true,
      },
    ];
  }
  if (frequenciesOf(bins).some(oobeCovers(settings, [0, 0]))) return [];
  const param = range ? "out_of_band" : "oobe_offset";
  const [low, high = room] = [range ?? oobe_offset ?? 0].flat();
  return [
    {
      param,
      message: `none of the ${bins} bins lies between ${low} and ${high} cycles/sample${range ? "" : " past the band"}`,
      fix: `widen ${param}, or use more bins`,
    },
  ];
}
