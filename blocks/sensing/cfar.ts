import { createCellAveraging, reachOf, trainingCount } from "../../dsp/sensing/cell-averaging.ts";
import { defineBlock } from "../../runtime/block/define.ts";
import { DEFAULT_SAMPLE_RATE } from "../channel/radio.ts";
import { DETECTIONS, DETECTOR, detectorInstance, listSize } from "./detector.ts";
import { LIST_HELP } from "./radar.ts";
import { checkSearch, FRAMES, gridOf, reviewSearch } from "./search-grid.ts";

const [LEAST_TRAINING, MOST_TRAINING] = [8, 512];
const BINS = { type: "array", items: { type: "integer", minimum: 0, maximum: 64 }, minItems: 2, maxItems: 2 } as const;

const params = {
  ...DETECTOR,
  guard: {
    ...BINS,
    default: [2, 1],
    description: "Guard cells on each side of the cell under test, in bins: [in range, in velocity].",
  },
  training: { ...BINS, default: [3, 2], description: "Training cells on each side, beyond the guard cells, in bins." },
} as const;

export const cfar = defineBlock({
  name: "cfar",
  summary: "Detects targets on the range-velocity map, by cell averaging at a constant false-alarm rate (CA-CFAR).",
  help: `A cell of the \`range_velocity_map\` raises an alarm if its power exceeds α times the summed power of its training cells.
These lie one bin apart in a rectangle around it, outside the guard cells. An alarm that is higher than its eight
neighbours is a target, at that cell's range and velocity. \`out\` lists them, the strongest first.

Neighbouring cells are correlated, by the ambiguity function of the frame that was sent. α is worked out for each frame
from that covariance, so \`pfa\` holds in white noise of any level for any waveform. A strong target in the training cells
masks a weak one; \`target_estimator\` finds both.

${LIST_HELP}`,
  params,
  inputs: FRAMES,
  outputs: { out: "targets" },
  wholeFrames: true,
  defaultRate: () => DEFAULT_SAMPLE_RATE,
  check(settings) {
    const cells = trainingCount(settings);
    return [
      ...checkSearch(settings),
      (cells < LEAST_TRAINING || cells > MOST_TRAINING) && {
        param: "training",
        message: `guard [${settings.guard.join(", ")}] and training [${settings.training.join(", ")}] give ${cells} training cells`,
        fix: `choose them to give from ${LEAST_TRAINING} to ${MOST_TRAINING}`,
      },
    ];
  },
  accepts: (settings) => ({ sent: { atLeast: 2 * Math.max(...reachOf(settings)) + 1 } }),
  sizes: (settings) => listSize(settings),
  review: (settings, surroundings) => reviewSearch(settings, surroundings),
  create(settings, context) {
    const grid = gridOf(settings, context.inputs, reachOf(settings)[0]);
    const detect = createCellAveraging(context.memory, grid, settings, settings.pfa, settings.max_targets);
    return detectorInstance(settings, context, detect);
  },
  measure: DETECTIONS,
});
