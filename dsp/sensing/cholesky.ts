/** A pivot below this share of its diagonal entry is the rounding of single-precision samples. */
const LEAST_PIVOT = 1e-7;

/**
 * Puts in `lower` the factor L of A + damping·diag(A) = L Lᵀ. Matrices are n by n, row after row, and only their lower
 * triangles count. False if the matrix is singular.
 */
export function factorise(lower: Float64Array, a: Float64Array, n: number, damping = 0): boolean {
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      let rest = a[i * n + j] * (i === j ? 1 + damping : 1);
      for (let k = 0; k < j; k++) rest -= lower[i * n + k] * lower[j * n + k];
      if (i === j && !(rest > LEAST_PIVOT * a[i * n + i])) return false;
      lower[i * n + j] = i === j ? Math.sqrt(rest) : rest / lower[j * n + j];
    }
  }
  return true;
}

/** x = (L Lᵀ)⁻¹ b. x may be b. */
export function solve(x: Float64Array, lower: Float64Array, b: Float64Array, n: number): void {
  for (let i = 0; i < n; i++) {
    let rest = b[i];
    for (let k = 0; k < i; k++) rest -= lower[i * n + k] * x[k];
    x[i] = rest / lower[i * n + i];
  }
  for (let i = n - 1; i >= 0; i--) {
    for (let k = i + 1; k < n; k++) x[i] -= lower[k * n + i] * x[k];
    x[i] /= lower[i * n + i];
  }
}
