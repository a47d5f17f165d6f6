// Dense positive definite systems. Real matrices are n by n, row after row, and only their lower triangles count.
import { checkFloats } from "../operands.ts";
import { outputFor } from "../vector.ts";

/** A pivot below this share of its diagonal entry is the rounding of single-precision samples. */
const LEAST_PIVOT = 1e-7;
/** Entries that should be conjugates may differ by this share of the most that they could be. */
const ASYMMETRY = 1e-4;

/**
 * Puts in `lower` the factor L of A + damping·diag(A) = L Lᵀ, with the reciprocals of its diagonal. `lower` may be `a`.
 * False if the matrix is singular: `substitute` then leaves at 0 each unknown whose column depends on earlier ones.
 */
export function factorise(lower: Float64Array, a: Float64Array, n: number, damping = 0): boolean {
  let regular = true;
  for (let i = 0; i < n; i++) {
    const row = i * n;
    for (let j = 0; j <= i; j++) {
      let rest = i === j ? a[row + j] * (1 + damping) : a[row + j];
      for (let k = 0; k < j; k++) rest -= lower[row + k] * lower[j * n + k];
      if (j < i) lower[row + j] = rest * lower[j * n + j];
      else lower[row + i] = rest > Math.max(0, LEAST_PIVOT * a[row + i]) ? 1 / Math.sqrt(rest) : 0;
    }
    regular &&= lower[row + i] > 0;
  }
  return regular;
}

/** x = (L Lᵀ)⁻¹ b. x may be b. */
export function substitute(x: Float64Array, lower: Float64Array, b: Float64Array, n: number): void {
  for (let i = 0; i < n; i++) {
    let rest = b[i];
    for (let k = 0; k < i; k++) rest -= lower[i * n + k] * x[k];
    x[i] = rest * lower[i * n + i];
  }
  for (let i = n - 1; i >= 0; i--) {
    for (let k = i + 1; k < n; k++) x[i] -= lower[k * n + i] * x[k];
    x[i] *= lower[i * n + i];
  }
}

/** The real matrix that acts on interleaved parts as `a` does, where `width` is 2 for complex entries. */
function realForm(a: Float32Array, size: number, width: number): Float64Array {
  if (width === 1) return Float64Array.from(a);
  const n = 2 * size;
  const real = new Float64Array(n * n);
  for (let i = 0; i < n; i += 2) {
    for (let j = 0; j < n; j += 2) {
      real[i * n + j] = real[(i + 1) * n + j + 1] = a[i * size + j];
      real[(i + 1) * n + j] = a[i * size + j + 1];
      real[i * n + j + 1] = -a[i * size + j + 1];
    }
  }
  return real;
}

function checkSymmetric(real: Float64Array, n: number, width: number): void {
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < i; j++) {
      const excess = (real[i * n + j] - real[j * n + i]) ** 2 - ASYMMETRY ** 2 * real[i * n + i] * real[j * n + j];
      if (!(excess > 0 && real[i * n + j] !== real[j * n + i])) continue;
      const [row, column] = [Math.floor(i / width), Math.floor(j / width)];
      throw new RangeError(
        `solveHermitian: a is not Hermitian: entry (${row}, ${column}) is not the conjugate of (${column}, ${row})`,
      );
    }
  }
}

/**
 * Solves A x = b by Cholesky factorisation in double precision. A is Hermitian and positive definite, row by row: n²
 * real entries or n² re, im pairs. b has the same kind of entries, and can hold several right-hand sides in a row.
 */
export function solveHermitian(a: Float32Array, b: Float32Array, out?: Float32Array): Float32Array {
  checkFloats("solveHermitian", "a", a);
  checkFloats("solveHermitian", "b", b);
  // Twice a square is never a square, so the length tells real from complex.
  const width = Number.isInteger(Math.sqrt(a.length)) ? 1 : 2;
  const size = Math.sqrt(a.length / width);
  if (!Number.isInteger(size) || size === 0) {
    throw new RangeError(`solveHermitian: a must be square, of length n² or 2n² if complex, not ${a.length}`);
  }
  const n = width * size;
  if (b.length % n !== 0) {
    const matrix = `a ${width === 1 ? "real" : "complex"} ${size} by ${size} matrix`;
    throw new RangeError(`solveHermitian: for ${matrix}, b must have length ${n} or a multiple, not ${b.length}`);
  }
  const y = outputFor("solveHermitian", b, out);
  if (!a.every(Number.isFinite)) throw new RangeError("solveHermitian: a holds a NaN or an infinity");
  const lower = realForm(a, size, width);
  checkSymmetric(lower, n, width);
  if (!factorise(lower, lower, n)) {
    throw new RangeError("solveHermitian: a is singular or not positive definite; add more to its diagonal");
  }
  const x = Float64Array.from(b);
  for (let at = 0; at < x.length; at += n) substitute(x.subarray(at), lower, x.subarray(at), n);
  y.set(x);
  return y;
}
