import { daftStages, idaftStages } from "../../dsp/waveform/chirps.ts";
import type { Findings } from "../../runtime/block/define.ts";
import type { Params } from "../../runtime/block/params.ts";
import { defineRowBlock, ROW_SIZE } from "./row-block.ts";

export const DAFT_PARAMS = {
  size: { ...ROW_SIZE, description: "The transform's size: items in a row on the time side." },
  c1: { type: "number", default: 0, description: "Chirp rate of the time side." },
  c2: { type: "number", default: 0, description: "Chirp rate of the index side." },
  pruned: {
    ...ROW_SIZE,
    optional: true,
    description: "Items in a row on the index side, where only the first ones are used. All of them by default.",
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
  summary: "Takes the discrete affine Fourier transform of each row.",
  help:
    "`y = W x` with `W = Λ(c2) F Λ(c1)`, where F is the unitary DFT and `Λ(c) = diag(exp(-j2πc k²))`. " +
    "With `pruned`, only that many leading items of y are kept.",
  params: DAFT_PARAMS,
  check: checkPruning,
  row: ({ size, pruned = size }) => ({ in: size, out: pruned }),
  stages: ({ size, c1, c2, pruned = size }) => daftStages(size, c1, c2, pruned),
});

export const idaft = defineRowBlock({
  name: "idaft",
  summary: "Takes the inverse discrete affine Fourier transform of each row.",
  help:
    "`y = W^H x = Λ(-c1) F^H Λ(-c2) x`, the adjoint of `daft` with the same parameters. " +
    "With `pruned`, a row has that many items, and zeros are appended up to `size`.",
  params: DAFT_PARAMS,
  check: checkPruning,
  row: ({ size, pruned = size }) => ({ in: pruned, out: size }),
  stages: ({ size, c1, c2, pruned = size }) => idaftStages(size, c1, c2, pruned),
});
