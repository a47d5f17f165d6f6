/** A built-in filter's name, or the taps themselves. */
export type Prototype = "hermite" | "phydyas" | readonly number[];

/** The weights of the Hermite polynomials H0, H4, … H20. */
const HERMITE_WEIGHTS = [1.412692577, -3.0145e-3, -8.8041e-6, -2.2611e-9, -4.457e-15, 1.8633e-16];

/** The PHYDYAS frequency coefficients, by overlapping factor. */
export const PHYDYAS_WEIGHTS: Readonly<Record<number, readonly number[]>> = {
  2: [Math.SQRT1_2],
  3: [0.91143783, 0.41143783],
  4: [0.97195983, Math.SQRT1_2, 0.23514695],
};

/** exp(-2πt²) Σ a_i H_i(2√π t), by H_(i+1) = 2x H_i - 2i H_(i-1). */
function hermite(t: number): number {
  const x = 2 * Math.sqrt(Math.PI) * t;
  let [previous, current, sum] = [0, 1, 0];
  for (let i = 0; i < 4 * HERMITE_WEIGHTS.length; i++) {
    if (i % 4 === 0) sum += HERMITE_WEIGHTS[i / 4] * current;
    [previous, current] = [current, 2 * x * current - 2 * i * previous];
  }
  return Math.exp(-2 * Math.PI * t * t) * sum;
}

/** 1 + 2 Σ h_k cos(2πkt/O) */
function phydyas(t: number, overlap: number): number {
  return PHYDYAS_WEIGHTS[overlap].reduce(
    (sum, h, i) => sum + 2 * h * Math.cos((2 * Math.PI * (i + 1) * t) / overlap),
    1,
  );
}

/** overlap·size is rounded to the nearest integer, and a tie to the even one. */
export function tapCount(filter: Prototype, overlap: number, size: number): number {
  if (typeof filter !== "string") return filter.length;
  const span = overlap * size;
  return span % 1 === 0.5 ? 2 * Math.round(span / 2) : Math.round(span);
}

function sample(filter: "hermite" | "phydyas", overlap: number, size: number): number[] {
  const shape = filter === "hermite" ? hermite : phydyas;
  const length = tapCount(filter, overlap, size);
  return Array.from({ length }, (_, i) => shape(i / size - overlap / 2, overlap));
}

/** The taps, scaled so that their squares sum to `size`. */
export function prototypeTaps(filter: Prototype, overlap: number, size: number): number[] {
  const taps = typeof filter === "string" ? sample(filter, overlap, size) : filter;
  const norm = taps.reduce((sum, tap) => Math.hypot(sum, tap), 0);
  return taps.map((tap) => (tap / norm) * Math.sqrt(size));
}
