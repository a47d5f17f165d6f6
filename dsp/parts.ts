/** Writes real samples to y as complex ones. */
export function widen(y: Float32Array, x: Float32Array): void {
  for (let i = 0; i < x.length; i++) {
    y[2 * i] = x[i];
    y[2 * i + 1] = 0;
  }
}

/** Fills y with the real parts of x, or for `part` 1 with the imaginary ones. */
export function takePart(y: Float32Array, x: Float32Array, part: 0 | 1): void {
  for (let i = 0; i < y.length; i++) y[i] = x[2 * i + part];
}
