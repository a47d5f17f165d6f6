import { fresnelStages } from "../../dsp/waveform/chirps.ts";
import { defineRowBlock, ROW_SIZE } from "./row-block.ts";

export const fft = defineRowBlock({
  name: "fft",
  summary: "Takes the unitary DFT of each row.",
  help: "`y[k] = Σ x[l] exp(-j2πkl/n) / √n`, with n = `size`. Bin 0 is DC. Any size works, and sizes with no prime factor above 5 are fastest.",
  params: { size: { ...ROW_SIZE, description: "The FFT size, which is the row length." } },
  row: ({ size }) => ({ in: size, out: size }),
  stages: ({ size }) => [{ kind: "dft", size }],
});

export const ifft = defineRowBlock({
  name: "ifft",
  summary: "Takes the unitary inverse DFT of each row.",
  help: "`y[l] = Σ x[k] exp(+j2πkl/n) / √n`, with n = `size`: the inverse and the adjoint of `fft`.",
  params: { size: { ...ROW_SIZE, description: "The FFT size, which is the row length." } },
  row: ({ size }) => ({ in: size, out: size }),
  stages: ({ size }) => [{ kind: "dft", size, inverse: true }],
});

export const dfnt = defineRowBlock({
  name: "dfnt",
  summary: "Takes the discrete Fresnel transform (DFnT) of each row.",
  help:
    "`y = Φ x` with `Φ[m, l] = exp(-jπ/4) exp(jπ(m - l + d)²/n) / √n`, where n = `size`, and d is 0 for an even n and " +
    "1/2 for an odd one. Φ is unitary and circulant.",
  params: { size: { ...ROW_SIZE, description: "The transform size, which is the row length." } },
  row: ({ size }) => ({ in: size, out: size }),
  stages: ({ size }) => fresnelStages(size, false),
});

export const idfnt = defineRowBlock({
  name: "idfnt",
  summary: "Takes the inverse discrete Fresnel transform (IDFnT) of each row.",
  help: "`y = Φ^H x`: the inverse and the adjoint of `dfnt`, and the modulator of OCDM.",
  params: { size: { ...ROW_SIZE, description: "The transform size, which is the row length." } },
  row: ({ size }) => ({ in: size, out: size }),
  stages: ({ size }) => fresnelStages(size, true),
});
