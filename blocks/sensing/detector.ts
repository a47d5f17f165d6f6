// What the two detectors share: their list of targets, and their results.

import type { Detections } from "../../dsp/sensing/pursuit.ts";
import { type ErrorTally, emptyTally, mergeTallies, tallyFrame } from "../../dsp/statistics/error-rate.ts";
import type { Measure } from "../../runtime/block/define.ts";
import { curvesOf } from "../../runtime/block/display.ts";
import type { JsonObject } from "../../runtime/block/json.ts";
import { decibels, rateFields, rounded, SILENCE_DB, significant } from "../measure/levels.ts";
import { MOST_TARGETS, type Radio, targetOf, writeTargets } from "./radar.ts";
import { SEARCH } from "./search-grid.ts";

export const DETECTOR = {
  ...SEARCH,
  pfa: {
    type: "number",
    minimum: 1e-15,
    maximum: 0.5,
    default: 1e-6,
    description: "The target false-alarm rate: the probability that noise alone takes one cell over the threshold.",
  },
  max_targets: {
    type: "integer",
    minimum: 1,
    maximum: MOST_TARGETS,
    default: 16,
    description: "The maximum number of targets reported in a frame.",
  },
  max_listed: {
    type: "integer",
    minimum: 0,
    maximum: 10_000,
    default: 100,
    description: "The results keep this many detections, from the first frames. The output has them all.",
  },
} as const;

type Settings = Radio & Record<"pfa" | "max_targets" | "max_listed", number>;

interface Log {
  alarms: ErrorTally;
  found: number;
  full: number;
  detections: JsonObject[];
  /** `max_listed`, which `merge` is not given. */
  room: number;
}

export const listSize = ({ max_targets }: Settings) => ({ out: max_targets });

export function detectorInstance(
  settings: Settings,
  context: { readonly frame: number },
  detect: (sent: Float32Array, received: Float32Array) => Detections,
) {
  const empty = (): Log => ({ alarms: emptyTally(), found: 0, full: 0, detections: [], room: settings.max_listed });
  let log = empty();
  return {
    work({ in: y, sent }: { in: Float32Array; sent: Float32Array }, { out }: { out: Float32Array }) {
      const { echoes, cells, alarms, full } = detect(sent, y);
      const targets = echoes.map((echo) => targetOf(echo, settings));
      writeTargets(out, targets);
      if (cells > 0) tallyFrame(log.alarms, alarms, cells);
      log.found += targets.length;
      if (full) log.full++;
      for (let i = 0; i < targets.length && log.detections.length < log.room; i++) {
        const { range, velocity, re, im } = targets[i];
        log.detections.push({
          frame: context.frame,
          range: significant(range, 7),
          velocity: significant(velocity, 7),
          echo_gain_db: rounded(decibels(re * re + im * im), 2),
          echo_snr_db: rounded(Math.min(-SILENCE_DB, decibels(echoes[i].snr)), 2),
        });
      }
    },
    collect() {
      const done = log;
      log = empty();
      return done;
    },
  };
}

export const DETECTIONS: Measure<Settings, Log> = {
  merge: (a, b) => ({
    alarms: mergeTallies(a.alarms, b.alarms),
    found: a.found + b.found,
    full: a.full + b.full,
    detections: [...a.detections, ...b.detections].slice(0, a.room),
    room: a.room,
  }),
  result: ({ alarms, found, full, detections }, { pfa }) => ({
    found,
    found_per_frame: found / Math.max(1, alarms.frames),
    full_frames: full,
    cells: alarms.bits,
    alarms: alarms.errors,
    ...rateFields("alarm_rate", alarms),
    pfa,
    detections,
  }),
  warnings: ({ full_frames, cells }, { max_targets }) => [
    Number(full_frames) > 0 && {
      message: `in ${full_frames} of the frames it found more than ${max_targets} targets, and left out the weakest`,
      fix: "raise max_targets, or lower pfa",
    },
    cells === 0 && { message: "it tested no cell, because one of its inputs was all zeros in every frame" },
  ],
  fields: {
    detections:
      "The first `max_listed` targets found: `frame`, `range` (m), `velocity` (m/s), `echo_gain_db`, and `echo_snr_db`, its energy over the estimated noise.",
    found: "Detections, summed over all frames: a target counts once in each frame in which it is found.",
    found_per_frame: "Detections per frame, on average. Frames of zeros are left out.",
    full_frames: "Frames with more targets than `max_targets`.",
    cells: "Cells tested, in the maps of the frames as they were received.",
    alarms: "Cells above the threshold.",
    alarm_rate: "`alarms / cells`. With no targets in the scene it is the false-alarm rate.",
    alarm_rate_low: "The lower end of its 95% confidence interval, with frames as the independent trials.",
    alarm_rate_high: "The upper end of that interval.",
    pfa: "The target false-alarm rate.",
  },
  display: {
    quantities: {
      found_per_frame: { label: "detections per frame" },
      alarm_rate: {
        label: "alarm rate per cell",
        title: "Alarm rate: the false-alarm rate, if there are no targets",
        log: true,
        format: ".2e",
      },
      pfa: { label: "target false-alarm rate", log: true, format: ".2e", referenceFor: "alarm_rate" },
    },
    columns: [
      // Some stored results have only the sum.
      ["found_per_frame", { field: "found", label: "detections per frame", perFrame: true }],
      "alarm_rate",
    ],
    figures: curvesOf(["alarm_rate"]),
    csv: {
      detections: { field: "detections", columns: ["frame", "range", "velocity", "echo_gain_db", "echo_snr_db"] },
    },
  },
};
