import { centredBins, scatter, select } from "../../dsp/waveform/gathers.ts";
import type { Findings } from "../../runtime/block/define.ts";
import type { Params } from "../../runtime/block/params.ts";
import { defineRowBlock, ROW_SIZE } from "./row-block.ts";

export const PADDING_PARAMS = {
  size: { ...ROW_SIZE, description: "The number of occupied bins (active subcarriers)." },
  padded_size: { ...ROW_SIZE, description: "The size of the larger transform, including the empty bins." },
} as const;

export function checkPadding({ size, padded_size }: Params<typeof PADDING_PARAMS>): Findings {
  return [
    size > padded_size && {
      message: `size (${size}) is more than padded_size (${padded_size})`,
      fix: `make padded_size at least ${size}`,
      param: "padded_size",
    },
  ];
}

export const spectralPad = defineRowBlock({
  name: "spectral_pad",
  summary: "Zero-pads each row in the frequency domain, centred on DC, for oversampling or guard bands.",
  help:
    "`y[(k - ⌊n/2⌋) mod N] = x[k]`, with n = `size` and N = `padded_size`; the other bins are zero. " +
    "So the input runs from the lowest frequency to the highest, and the output is in the order that `ifft` takes.",
  params: PADDING_PARAMS,
  check: checkPadding,
  row: ({ size, padded_size }) => ({ in: size, out: padded_size }),
  stages: ({ size, padded_size }) => [scatter(padded_size, centredBins(size, padded_size))],
});

export const spectralUnpad = defineRowBlock({
  name: "spectral_unpad",
  summary: "Removes frequency-domain zero padding, keeping the bins around DC of each row.",
  help: "`y[k] = x[(k - ⌊n/2⌋) mod N]`, with n = `size` and N = `padded_size`: the adjoint of `spectral_pad`.",
  params: PADDING_PARAMS,
  check: checkPadding,
  row: ({ size, padded_size }) => ({ in: padded_size, out: size }),
  stages: ({ size, padded_size }) => [select(padded_size, centredBins(size, padded_size))],
});
