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
