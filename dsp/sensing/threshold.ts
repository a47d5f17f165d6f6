// The threshold of a cell-averaging detector whose cells are correlated.
//
// For circular Gaussian cells z of covariance R, |z₀|² - α Σ|zᵢ|² is a quadratic form with one positive eigenvalue λ₀,
// and it exceeds 0 with probability Π 1/(1 - λᵢ/λ₀) over the others. With t = α/λ₀ and q(t) = 1/[(I + tR)⁻¹]₀₀ this is
//   α = q - 1,   P = (q - 1)·q / (t · q′ · det(I + tR)).
// Both stay the same under a change of basis that keeps z₀, so R is first made tridiagonal, where they are recurrences.

const HALVINGS = 40;
/** The search's limits for ln t, where R has a unit diagonal. */
const [LEAST, MOST] = [-25, 14];

/** Gives the α at which P is `pfa`. Fill in `re` and `im`, the lower triangle of R, before each call, which overwrites them. */
export function createThreshold(n: number) {
  const [re, im] = [0, 1].map(() => new Float64Array(n * n));
  const [vRe, vIm, wRe, wIm, links] = [0, 1, 2, 3, 4].map(() => new Float64Array(n));

  /** Householder's reflection I - v v^H, which leaves column k one entry below the diagonal. Gives its squared size. */
  function reflect(k: number): number {
    const first = k + 1;
    let squares = 0;
    for (let i = first; i < n; i++) squares += re[i * n + k] ** 2 + im[i * n + k] ** 2;
    if (squares < 1e-30) return 0;
    const [norm, lead] = [Math.sqrt(squares), Math.hypot(re[first * n + k], im[first * n + k])];
    const scale = 1 / Math.sqrt(squares + norm * lead);
    for (let i = first; i < n; i++) {
      vRe[i] = scale * re[i * n + k];
      vIm[i] = scale * im[i * n + k];
    }
    vRe[first] += scale * norm * (lead > 0 ? re[first * n + k] / lead : 1);
    vIm[first] += scale * norm * (lead > 0 ? im[first * n + k] / lead : 0);
    // w = R v - (v^H R v / 2) v, and then R becomes R - v w^H - w v^H.
    for (let i = first; i < n; i++) {
      const [a, b, row] = [vRe[i], vIm[i], i * n];
      let [sumRe, sumIm] = [re[row + i] * a, re[row + i] * b];
      for (let j = first; j < i; j++) {
        sumRe += re[row + j] * vRe[j] - im[row + j] * vIm[j];
        sumIm += re[row + j] * vIm[j] + im[row + j] * vRe[j];
        wRe[j] += re[row + j] * a + im[row + j] * b;
        wIm[j] += re[row + j] * b - im[row + j] * a;
      }
      wRe[i] = sumRe;
      wIm[i] = sumIm;
    }
    let half = 0;
    for (let i = first; i < n; i++) half += (vRe[i] * wRe[i] + vIm[i] * wIm[i]) / 2;
    for (let i = first; i < n; i++) {
      wRe[i] -= half * vRe[i];
      wIm[i] -= half * vIm[i];
      const [a, b, c, d, row] = [vRe[i], vIm[i], wRe[i], wIm[i], i * n];
      for (let j = first; j <= i; j++) {
        re[row + j] -= a * wRe[j] + b * wIm[j] + c * vRe[j] + d * vIm[j];
        im[row + j] -= b * wRe[j] - a * wIm[j] + d * vRe[j] - c * vIm[j];
      }
    }
    return squares;
  }

  let alpha = 0;
  /** ln P at t, which also sets `alpha`. Each q is a pivot of I + tR from the bottom up, so their product is the determinant. */
  function logProbability(t: number): number {
    let [q, slope, logRest] = [1, 0, 0];
    for (let k = n - 1; k >= 0; k--) {
      logRest += Math.log(q);
      const [diagonal, link] = [re[k * n + k], links[k] / q];
      slope = diagonal - 2 * t * link + (t * t * link * slope) / q;
      alpha = t * diagonal - t * t * link;
      q = 1 + alpha;
    }
    return Math.log(alpha / (t * slope)) - logRest;
  }

  function factor(pfa: number): number {
    for (let k = 0; k < n - 1; k++) links[k] = reflect(k);
    let [low, high] = [LEAST, MOST];
    for (let i = 0; i < HALVINGS; i++) {
      const middle = (low + high) / 2;
      if (logProbability(Math.exp(middle)) > Math.log(pfa)) low = middle;
      else high = middle;
    }
    logProbability(Math.exp(low));
    return alpha;
  }

  return { re, im, factor };
}
