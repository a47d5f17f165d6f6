import FFT from "fft.js";
import { indices } from "../waveform/gathers.ts";
import { powerOfTwoFrom } from "./fft-plan.ts";
import type { RowStage } from "./stages.ts";

const turned = (cycles: number) => [Math.cos(2 * Math.PI * cycles), Math.sin(2 * Math.PI * cycles)];

/**
 * The chirp-z transform, up to a phase on each output: y[m] = Σ x[k] exp(j2πk(first + m·step)) for m below `count`.
 * Since km = (k² + m² - (m - k)²)/2, that is a convolution with a chirp.
 */
export function zoomStages(size: number, first: number, step: number, count: number): RowStage[] {
  const padded = powerOfTwoFrom(Math.max(2, size + count - 1));
  const all = indices(0, padded);
  const chirp = all.flatMap((i) => turned((-step * (i < count ? i : i - padded) ** 2) / 2));
  const spectrum = new Float64Array(2 * padded);
  new FFT(padded).transform(spectrum, chirp);
  return [
    {
      kind: "gather",
      size,
      sources: all.map((k) => (k < size ? k : -1)),
      weights: all.flatMap((k) => turned(k * first + (step * k * k) / 2)),
    },
    { kind: "dft", size: padded },
    { kind: "gather", size: padded, sources: all, weights: spectrum },
    { kind: "dft", size: padded, inverse: true },
    { kind: "gather", size: padded, sources: indices(0, count) },
  ];
}
