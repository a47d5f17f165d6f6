// A tapped delay line whose weights change from sample to sample: y[n] = Σ w_p[n]·x[n - delay_p].
import { kernels } from "../kernels.ts";
import type { Memory } from "../memory.ts";

export interface DelayLineShape {
  /** Samples in an input frame. A circular line needs at least `maxDelay`. */
  items: number;
  taps: number;
  maxDelay: number;
  /** Delays wrap round the frame. Otherwise the output is `maxDelay` samples longer than the input. */
  circular: boolean;
}

export interface DelayLine {
  /** Sets a tap's delay and gives its weights, one for each output sample, to be filled before the line is next used. */
  tap(index: number, delay: number): Float32Array;
  forward(x: Float32Array, y: Float32Array): void;
  adjoint(y: Float32Array, x: Float32Array): void;
}

const SAMPLE = 8;

function copySamples(to: number, from: number, items: number): void {
  kernels.copy(to, from, 2 * items);
}

export function createDelayLine(memory: Memory, { items, taps, maxDelay, circular }: DelayLineShape): DelayLine {
  const outItems = circular ? items : items + maxDelay;
  const weights = Array.from({ length: taps }, () => memory.floats(2 * (items + maxDelay)).subarray(0, 2 * outItems));
  const forwardTerms = memory.integers(2 * taps);
  const adjointTerms = memory.integers(2 * taps);
  // A frame with what lies before and after it: zeros, or its own other end.
  const extended = memory.floats(2 * (items + 2 * maxDelay)).byteOffset;
  const body = extended + SAMPLE * maxDelay;
  return {
    tap(index, delay) {
      const address = weights[index].byteOffset;
      forwardTerms[2 * index] = SAMPLE * (maxDelay - delay);
      forwardTerms[2 * index + 1] = address;
      // x[n] = Σ conj(w_p[n + delay_p])·y[n + delay_p]
      adjointTerms[2 * index] = SAMPLE * delay;
      adjointTerms[2 * index + 1] = address + SAMPLE * delay;
      return weights[index];
    },
    forward(x, y) {
      copySamples(body, x.byteOffset, items);
      if (circular) copySamples(extended, extended + SAMPLE * items, maxDelay);
      kernels.sumProducts(y.byteOffset, extended, outItems, forwardTerms.byteOffset, taps, false);
    },
    adjoint(y, x) {
      if (circular) {
        copySamples(body, y.byteOffset, items);
        copySamples(body + SAMPLE * items, body, maxDelay);
        for (const { byteOffset } of weights) copySamples(byteOffset + SAMPLE * items, byteOffset, maxDelay);
      }
      kernels.sumProducts(x.byteOffset, circular ? body : y.byteOffset, items, adjointTerms.byteOffset, taps, true);
    },
  };
}
