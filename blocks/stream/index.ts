export { add, conjugate, multiply } from "./arithmetic.ts";
export { fir } from "./filters/fir.ts";
export { resample } from "./filters/resample.ts";
export { delay, head, skip } from "./flow.ts";
export { frequencyShift } from "./frequency-shift.ts";
export { angle, imagPart, magnitude, realPart, toComplex } from "./parts.ts";
export { noiseSource, signalSource } from "./sources.ts";
export { tags } from "./tags.ts";
export { throttle } from "./throttle.ts";
