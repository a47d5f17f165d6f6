import { daftStages, idaftStages } from "../../dsp/waveform/chirps.ts";
import type { Findings } from "../../runtime/block/define.ts";
import type { Params } from "../../runtime/block/params.ts";
import { defineRowBlock, ROW_SIZE } from "./row-block.ts";

export const DAFT_PARAMS = {
  size: { ...ROW_SIZE, description: "The transform size: the number of time-domain samples per row." },
  c1: { type: "number", default: 0, description: "The chirp rate applied in the time domain." },
  c2: { type: "number", default: 0, description: "The chirp rate applied in the DAFT domain." },
  pruned: {
    ...ROW_SIZE,
    optional: true,
    description:
      "For a pruned transform, the number of DAFT-domain bins in use, starting from bin 0. By default all of them.",
  },
} as const;

export function checkPruning({ size, pruned = size }: Params<typeof DAFT_PARAMS>): Findings {
  return [
    pruned > size && {
      message: `pruned (${pruned}) is more than size (${size})`,
      fix: `make pruned at most ${size}, or the transform larger`,
      param: "pruned",
    },
  ];
}

export const daft = defineRowBlock({
  name: "daft",
  summary: "Takes the discrete affine Fourier transform (DAFT) of each row: the AFDM demodulator.",
  help:
    "`y = W x` with `W = Λ(c2) F Λ(c1)`, where F is the unitary DFT and `Λ(c) = diag(exp(-j2πc k²))`. " +
    "With `pruned`, only the first `pruned` items of y are kept.",
  params: DAFT_PARAMS,
  check: checkPruning,
  row: ({ size, pruned = size }) => ({ in: size, out: pruned }),
  stages: ({ size, c1, c2, pruned = size }) => daftStages(size, c1, c2, pruned),
});

export const idaft = defineRowBlock({
  name: "idaft",
  summary: "Takes the inverse discrete affine Fourier transform (IDAFT) of each row: the AFDM modulator.",
  help:
    "`y = W^H x = Λ(-c1) F^H Λ(-c2) x`, the adjoint of `daft` with the same parameters. " +
    "With `pruned`, each input row has `pruned` items and is zero-padded to `size`.",
  params: DAFT_PARAMS,
  check: checkPruning,
  row: ({ size, pruned = size }) => ({ in: pruned, out: size }),
  stages: ({ size, c1, c2, pruned = size }) => idaftStages(size, c1, c2, pruned),
});
