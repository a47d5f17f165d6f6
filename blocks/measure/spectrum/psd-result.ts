import { equalTailBand, powerBetween } from "../../../dsp/spectrum/band-power.ts";
import type { JsonObject } from "../../../runtime/block/json.ts";
import { decibels, highest, rounded } from "../levels.ts";
import { adjacentCentres, frequenciesOf, oobeCovers, type Settings } from "./psd-params.ts";

export function psdResult(power: number[], settings: Settings): JsonObject {
  const bins = power.length;
  const frequency = frequenciesOf(bins);
  const peak = highest(power) || 1;
  const db = frequency.map((_, i) => rounded(decibels(power[(i + Math.ceil(bins / 2)) % bins] / peak), 4));
  const occupied = equalTailBand(power, settings.occupied_share, settings.band_centre);
  const covers = oobeCovers(settings, occupied);
  const emissions = db.filter((_, i) => covers(frequency[i]));
  return {
    frequency,
    db,
    occupied_bandwidth: rounded(occupied[1] - occupied[0], 9),
    ...(emissions.length > 0 && { oobe_db: highest(emissions) }),
    ...leakage(power, settings),
    estimator: settings.estimator,
    window: settings.window,
  };
}

function leakage(power: number[], settings: Settings): JsonObject {
  const { band = 0, band_centre } = settings;
  const inChannel = (centre: number) => powerBetween(power, centre - band / 2, centre + band / 2);
  const assigned = inChannel(band_centre);
  if (assigned === 0) return {};
  const [lower, upper] = adjacentCentres(settings).map((centre) =>
    centre === undefined ? undefined : rounded(-decibels(inChannel(centre) / assigned), 4),
  );
  return {
    ...(lower !== undefined && upper !== undefined && { aclr_db: Math.min(lower, upper) }),
    ...(lower !== undefined && { aclr_lower_db: lower }),
    ...(upper !== undefined && { aclr_upper_db: upper }),
  };
}
