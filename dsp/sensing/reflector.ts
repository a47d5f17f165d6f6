import type { Memory } from "../memory.ts";
import { fillTone } from "../oscillator.ts";
import { addScaled, fill, multiply, multiplyConjugate, scaleComplex } from "../vector.ts";
import { indices } from "../waveform/gathers.ts";
import { type Echo, fromSpectra, rowsOf, toSpectra, transformSize } from "./spectra.ts";

/**
 * Sums the `echoes`, as they are at the time of each call. x(n - delay) = Σ x[m] sinc(n - delay - m) over the whole
 * frame, with no window: a convolution, in a transform so long that nothing wraps round.
 */
export function createReflector(memory: Memory, sent: number, received: number, echoes: readonly Echo[]) {
  const size = transformSize(sent + received);
  const [ofSent, ofReceived, ofTaps] = [sent, received, size].map((items) => toSpectra(memory, items, size));
  const [toSent, toReceived] = [sent, received].map((items) => fromSpectra(memory, size, indices(0, items)));
  const responses = rowsOf(memory, echoes.length, size).rows;
  const tuned = echoes.map(() => Number.NaN);
  const [spectrum, product] = [0, 1].map(() => memory.floats(2 * size));
  const [tone, one] = [0, 1].map(() => memory.floats(2 * received));

  function responseOf(i: number): Float32Array {
    const { delay } = echoes[i];
    if (tuned[i] === delay) return responses[i];
    const nearest = Math.round(delay);
    // sin π(lag - delay) only changes its sign from one lag to the next. √size undoes the transform's scale.
    const sine = (Math.sqrt(size) * Math.sin(Math.PI * (nearest - delay))) / Math.PI;
    fill(product, 0);
    for (let lag = 1 - sent; lag < received; lag++) {
      const tap = lag === delay ? Math.sqrt(size) : ((lag - nearest) & 1 ? -sine : sine) / (lag - delay);
      product[2 * (lag < 0 ? lag + size : lag)] = tap;
    }
    ofTaps(product, responses[i]);
    tuned[i] = delay;
    return responses[i];
  }

  function toneOf({ doppler, re, im }: Echo): Float32Array {
    fillTone(tone, doppler, 0);
    scaleComplex(tone, re, im, tone);
    return tone;
  }

  return {
    forward(x: Float32Array, y: Float32Array): void {
      fill(y, 0);
      if (echoes.length > 0) ofSent(x, spectrum);
      for (let i = 0; i < echoes.length; i++) {
        multiply(spectrum, responseOf(i), product);
        toReceived(product, one);
        multiply(one, toneOf(echoes[i]), one);
        addScaled(y, 1, one, y);
      }
    },
    adjoint(y: Float32Array, x: Float32Array): void {
      fill(spectrum, 0);
      for (let i = 0; i < echoes.length; i++) {
        const response = responseOf(i);
        multiplyConjugate(y, toneOf(echoes[i]), one);
        ofReceived(one, product);
        multiplyConjugate(product, response, product);
        addScaled(spectrum, 1, product, spectrum);
      }
      toSent(spectrum, x);
    },
  };
}
