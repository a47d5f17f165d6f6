// The build makes a bundle of just these, which is loaded only when there is a chart to draw.
export { areaY, axisX, axisY, frame, line, plot, ruleX, ruleY, scale } from "@observablehq/plot";
export { parseHTML } from "linkedom/worker";
