import { UNKNOWNS } from "../../dsp/sensing/echo-model.ts";
import { createPursuit } from "../../dsp/sensing/pursuit.ts";
import { defineBlock } from "../../runtime/block/define.ts";
import { DEFAULT_SAMPLE_RATE } from "../channel/radio.ts";
import { DETECTIONS, DETECTOR, detectorInstance, listSize } from "./detector.ts";
import { LIST_HELP } from "./radar.ts";
import { checkSearch, FRAMES, gridOf, reviewSearch } from "./search-grid.ts";

const params = {
  ...DETECTOR,
  targets: {
    type: "integer",
    minimum: 1,
    optional: true,
    description:
      "The known number of targets. This many are estimated in every frame with no detection test, as a comparison with the Cramér-Rao bound needs.",
  },
} as const;

export const targetEstimator = defineBlock({
  name: "target_estimator",
  summary: "Detects targets by successive cancellation, and estimates their off-grid ranges and velocities.",
  help: `It takes the highest cell of the \`range_velocity_map\` as a target, fits the gains, ranges and velocities of all targets
so far by least squares, subtracts their echoes, and looks again. So a weak target shows once a strong one's sidelobes
are gone. \`out\` lists them, the strongest first. An estimate can lie outside the map.

It knows neither the noise level nor, unless \`targets\` is given, the number of targets. It stops when no cell holds more
than the fraction \`1 - pfa^(1/(n - 1))\` of the energy that is left in the n samples, which is a constant false-alarm rate in
white noise. It also stops 60 dB below the received energy.

${LIST_HELP}`,
  params,
  inputs: FRAMES,
  outputs: { out: "targets" },
  wholeFrames: true,
  defaultRate: () => DEFAULT_SAMPLE_RATE,
  check: (settings) => [
    ...checkSearch(settings),
    (settings.targets ?? 0) > settings.max_targets && {
      param: "targets",
      message: `targets ${settings.targets} is more than max_targets ${settings.max_targets}`,
      fix: "raise max_targets",
    },
  ],
  accepts: ({ targets, max_targets }) => ({ in: { atLeast: UNKNOWNS * (targets ?? max_targets) } }),
  sizes: (settings) => listSize(settings),
  review: (settings, surroundings) => reviewSearch(settings, surroundings, settings.targets ?? settings.max_targets),
  create(settings, context) {
    const { pfa, targets, max_targets } = settings;
    const search = { pfa, most: targets ?? max_targets, known: targets !== undefined };
    return detectorInstance(settings, context, createPursuit(context.memory, gridOf(settings, context.inputs), search));
  },
  measure: DETECTIONS,
});
