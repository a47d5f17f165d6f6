export { cfar } from "./cfar.ts";
export { cramerRao } from "./cramer-rao.ts";
export { rangeVelocityMap } from "./range-velocity-map.ts";
export { targetErrors } from "./target-errors.ts";
export { targetEstimator } from "./target-estimator.ts";
export { targetScene } from "./target-scene.ts";
