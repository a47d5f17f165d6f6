export { compensate } from "./compensate.ts";
export { ppnAnalysis, ppnSynthesis } from "./ppn.ts";
