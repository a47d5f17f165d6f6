// `chirpflow/dsp`. Inputs come first, and an optional `out` last.
export { fft, fftRows, ifft, ifftRows } from "../dsp/fft.ts";
export { lowPass, rootRaisedCosine } from "../dsp/filter/design.ts";
export { applyWindow, windowTaps } from "../dsp/filter/windows.ts";
export { qamDemap, qamMap, qamPoints } from "../dsp/mapping/qam.ts";
export { solveHermitian } from "../dsp/solve/cholesky.ts";
export { conjugateGradients } from "../dsp/solve/conjugate-gradients.ts";
export { binomialInterval } from "../dsp/statistics/interval.ts";
export { addScaled, dot, dotComplex, multiply, multiplyConjugate, scale, scaleComplex } from "../dsp/vector.ts";
