/** In metres a second. */
export const SPEED_OF_LIGHT = 299_792_458;

/** The shift in Hz of a carrier that is approached at `speed` km/h, one way. */
export function dopplerOf(speed: number, carrier: number): number {
  return (speed / 3.6 / SPEED_OF_LIGHT) * carrier;
}

/** Makes whole a number of samples that is whole but for rounding, as 2.5e-6 · 10e6 is. */
export function snapped(samples: number): number {
  return Math.abs(samples - Math.round(samples)) < 1e-9 ? Math.round(samples) : samples;
}
