import type { Findings } from "../../../runtime/block/define.ts";
import { significant } from "../../measure/levels.ts";
import { checkCarrier, checkDelay, checkShift, jumpsBetweenFrames } from "../radio.ts";
import { fractionalPath, modelOf, type Settings, spreadOf, stylesOf } from "./dd-model.ts";

const MOST_TABLE_BYTES = 2 ** 30;

const shown = (samples: number) => significant(samples, 7);

function checkUnits(settings: Settings): Findings {
  const { inSamples, physical } = stylesOf(settings);
  if (!physical) return [];
  const { paths, max_delay_seconds, max_speed } = settings;
  if (inSamples) {
    const fix =
      typeof paths === "number"
        ? "give max_delay_seconds and max_speed, or else max_delay and max_doppler with no sample_rate or carrier"
        : "give each path delay_seconds and doppler_hz or speed, or else delay and doppler with no sample_rate or carrier";
    const message = `${physical} is in physical units and ${inSamples} is counted in samples, and the two cannot be mixed`;
    return [{ message, fix, param: physical in settings ? physical : "paths" }];
  }
  const { delay, doppler } = spreadOf(settings);
  const { period: sampleRate } = modelOf(settings);
  if (typeof paths === "number") {
    return [
      (max_delay_seconds === undefined || max_speed === undefined) && {
        message: "random paths in physical units need both max_delay_seconds and max_speed",
        fix: `add ${max_speed === undefined ? "max_speed, in km/h" : "max_delay_seconds"}`,
        param: physical,
      },
      checkDelay("max_delay_seconds", delay / sampleRate, sampleRate),
      checkShift("max_speed", doppler * sampleRate, sampleRate),
    ];
  }
  const twice = paths.find(({ doppler_hz, speed }) => doppler_hz !== undefined && speed !== undefined);
  return [
    twice !== undefined && {
      message: `doppler_hz (${twice.doppler_hz}) and speed (${twice.speed}) both set a path's Doppler shift`,
      fix: "keep one of them",
      param: "paths",
    },
    checkDelay("max_delay_seconds", max_delay_seconds ?? 0, sampleRate),
    checkDelay("paths", delay / sampleRate, sampleRate),
    checkShift("paths", doppler * sampleRate, sampleRate),
  ];
}

export function check(settings: Settings): Findings {
  const units = checkUnits(settings);
  if (units.some((found) => found && !found.warning)) return units;
  return [...units, checkCarrier(settings.carrier), ...checkPaths(settings)];
}

function checkPaths(settings: Settings): Findings {
  const { paths, max_delay_seconds, mode, prefix_chirp } = settings;
  const model = modelOf(settings);
  const { delays, delay } = spreadOf(settings);
  const fractional = fractionalPath(model);
  const inSeconds = max_delay_seconds !== undefined;
  const limit = inSeconds ? "max_delay_seconds" : "max_delay";
  const inUnits = (samples: number) => (inSeconds ? samples / model.period : Math.ceil(samples));
  return [
    typeof paths === "number" &&
      delays > delay + 1 && {
        message: `${delays} paths need distinct delays, but ${limit} ${max_delay_seconds ?? delay} allows only ${delay + 1}`,
        fix: `make ${limit} at least ${inUnits(delays - 1)}, or use fewer paths`,
        param: "paths",
      },
    model.maxDelay !== undefined &&
      delay > model.maxDelay && {
        message: `a path has delay ${shown(inSeconds ? inUnits(delay) : delay)}, which is more than ${limit} ${settings[limit]}`,
        fix: `make ${limit} at least ${inUnits(delay)}, or leave it out`,
        param: limit,
      },
    mode === "circular" &&
      fractional !== undefined && {
        message: `circular mode takes integer delays, but a path has a delay of ${shown(fractional.delay)} samples`,
        fix: "round the delay, or use linear mode and a real prefix",
        param: "paths",
      },
    mode === "linear" &&
      prefix_chirp !== 0 && {
        message: `prefix_chirp ${prefix_chirp} has no effect in linear mode`,
        fix: "set mode to circular, or send a real prefix with add_prefix",
        param: "prefix_chirp",
        warning: true,
      },
  ];
}

/** Each path has a complex weight for every sample. */
export function tableOf(settings: Settings, items: number) {
  const paths = typeof settings.paths === "number" ? settings.paths : settings.paths.length;
  const samples = items + Math.ceil(spreadOf(settings).delay);
  return { paths, samples, bytes: 8 * paths * samples };
}

export function reviewSize(settings: Settings, items: number): Findings {
  const { paths, samples, bytes } = tableOf(settings, items);
  return [
    bytes > MOST_TABLE_BYTES && {
      message: `${paths} paths over a frame of ${samples} samples need ${(bytes / 2 ** 30).toFixed(1)} GiB, and the limit is 1 GiB`,
      fix: "use fewer paths, or shorter frames",
      param: "paths",
    },
  ];
}

/** Warns of discontinuities between the frames of a stream. The planner itself warns about the tail. */
export function reviewStream(settings: Settings, items: number): Findings {
  const { listed, period } = modelOf(settings);
  const moving = listed.find(({ doppler }) => jumpsBetweenFrames(doppler / period, items));
  return [
    moving !== undefined && {
      message: `its input is a stream, but a path's phase starts anew in each frame of ${items} samples, after ${significant((moving.doppler * items) / period)} cycles`,
      fix: "give the source a count in which each path makes an integer number of cycles, or make each path of a delay and a frequency_shift, and add them",
      param: "paths",
      warning: true,
    },
    settings.mode === "circular" &&
      spreadOf(settings).delay > 0 && {
        message: `its input is a stream, but it wraps the end of each frame of ${items} samples round to that frame's start`,
        fix: "use linear mode, with an overlap_add block behind it",
        param: "mode",
        warning: true,
      },
  ];
}
