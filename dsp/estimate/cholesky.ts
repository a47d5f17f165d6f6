/**
 * Solves G x = b in place, for the lower triangle of a symmetric G of `size` rows, each `size` long. An unknown whose
 * column depends on the earlier ones is left at 0.
 */
export function solveSymmetric(gram: Float64Array, b: Float64Array, size: number): void {
  for (let i = 0; i < size; i++) {
    const row = i * size;
    for (let j = 0; j <= i; j++) {
      let sum = gram[row + j];
      for (let k = 0; k < j; k++) sum -= gram[row + k] * gram[j * size + k];
      // The diagonal keeps the inverses of the factor's.
      if (j < i) gram[row + j] = sum * gram[j * size + j];
      else gram[row + i] = sum > 0 ? 1 / Math.sqrt(sum) : 0;
    }
    for (let k = 0; k < i; k++) b[i] -= gram[row + k] * b[k];
    b[i] *= gram[row + i];
  }
  for (let i = size - 1; i >= 0; i--) {
    for (let k = i + 1; k < size; k++) b[i] -= gram[k * size + i] * b[k];
    b[i] *= gram[i * size + i];
  }
}
