/** In metres per second. */
export const SPEED_OF_LIGHT = 299_792_458;

/** The one-way Doppler shift in Hz, for an approach at `speed` km/h. */
export function dopplerOf(speed: number, carrier: number): number {
  return (speed / 3.6 / SPEED_OF_LIGHT) * carrier;
}

/** Snaps a sample count to an integer if it differs only by rounding error, as 2.5e-6 · 10e6 does. */
export function snapped(samples: number): number {
  return Math.abs(samples - Math.round(samples)) < 1e-9 ? Math.round(samples) : samples;
}
