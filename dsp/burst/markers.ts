// The preamble and postamble. Stored recordings depend on them, so they must never change.

export interface MarkerShape {
  length: number;
  /** The share of the sample rate, around DC. */
  bandwidth: number;
  power: number;
}

export interface Markers {
  preamble: Float64Array;
  postamble: Float64Array;
}

const MODULUS = 2 ** 31 - 1;

/** The Lehmer generator s ← 48271·s mod (2^31 - 1), from s = 1, as s over the modulus. */
export function lehmer(): () => number {
  let state = 1;
  return () => {
    state = (48271 * state) % MODULUS;
    return state / MODULUS;
  };
}

// Unlike a chirp, a random-phase multitone has no ambiguity between timing offset and CFO.
function marker({ length, bandwidth, power }: MarkerShape, next: () => number): Float64Array {
  const y = new Float64Array(2 * length);
  const highest = Math.ceil((bandwidth * length) / 2) - 1;
  for (let k = -highest; k <= highest; k++) {
    const phase = next();
    for (let n = 0; n < length; n++) {
      const angle = 2 * Math.PI * (phase + (k * n) / length);
      y[2 * n] += Math.cos(angle);
      y[2 * n + 1] += Math.sin(angle);
    }
  }
  const ramp = length / 16;
  const tapered = y.map((value, i) => {
    const fromEdge = Math.min(i >> 1, length - 1 - (i >> 1)) + 0.5;
    return value * Math.sin((Math.PI / 2) * Math.min(1, fromEdge / ramp)) ** 2;
  });
  const scale = Math.sqrt((power * length) / energyOf(tapered));
  return tapered.map((value) => scale * value);
}

export function markersOf(shape: MarkerShape): Markers {
  const next = lehmer();
  return { preamble: marker(shape, next), postamble: marker(shape, next) };
}

export function energyOf(x: Float64Array, from = 0, to = x.length): number {
  let sum = 0;
  for (let i = from; i < to; i++) sum += x[i] * x[i];
  return sum;
}
