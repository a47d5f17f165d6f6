export { ep } from "./ep.ts";
export { gabp } from "./gabp.ts";
export { lmmse } from "./lmmse.ts";
export { matchedFilter } from "./matched-filter.ts";
export { oneTap } from "./one-tap.ts";
