export { daft, idaft } from "./daft.ts";
export { dfnt, idfnt } from "./dfnt.ts";
export { fft, ifft } from "./fft.ts";
export { spectralPad, spectralUnpad } from "./spectral-pad.ts";
