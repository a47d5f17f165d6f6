import { createEstimator } from "../../dsp/estimate/estimator.ts";
import { addSums } from "../../dsp/statistics/sums.ts";
import { dot } from "../../dsp/vector.ts";
import { defineBlock } from "../../runtime/block/define.ts";
import { countOfFrames } from "../detect/detector.ts";
import { axesOf } from "../detect/message-passing.ts";
import { decibels, rounded } from "../measure/levels.ts";
import { check, gridOf, params, review } from "./estimator-params.ts";

const NOTHING = { frames: 0, paths: 0, rounds: 0, noise: 0, empty: 0, full: 0, unsettled: 0 };
type Tally = typeof NOTHING;

export const ddEstimator = defineBlock({
  name: "dd_estimator",
  summary: "Estimates a frame's paths, their number and the noise, from its pilots and its own decisions.",
  help: `It fits \`y[n] = Σ h · exp(j2π f n) · s(n - l)\` by matching pursuit, where s is at first the pilots' part of the sent
signal. Delays l lie on a grid and shifts f do not: after each new path, all gains and shifts are fitted again. It stops
when one more path lowers the residual by no more than noise could. It then detects the data by LMMSE, puts their soft
decisions into s, and starts again, until the decisions settle.

It is given the received samples, and the blocks from \`from\` up to the first channel or noise block as an operator.
It cannot reach the channel, the data or the noise's variance, and draws no random numbers.

\`out\` has \`max_paths\` paths, of which the unused have gain 0. \`noise_variance\` is the variance in a sample of what is
left unexplained. Connect them to a detector's inputs \`paths\` and \`noise_variance\`.`,
  params,
  inputs: { in: "complex" },
  outputs: { out: "paths", noise_variance: "real" },
  system: true,
  role: "estimator",
  wholeFrames: true,
  check,
  sizes: ({ max_paths }) => ({ out: max_paths, noise_variance: 1 }),
  review,
  create(settings, { system, memory, inputs }) {
    const { order, max_paths, false_alarm, rounds, tolerance } = settings;
    const grid = gridOf(settings, system.output.items, inputs.in.items);
    if (grid.received < grid.sent) throw new RangeError(`the channel shortens a frame of ${grid.sent} samples`);
    const options = { ...grid, mostPaths: max_paths, falseAlarm: false_alarm, rounds, tolerance };
    const estimator = createEstimator(memory, axesOf(memory, system, order), options);
    const pilots = memory.floats(2 * grid.sent);
    let tally = { ...NOTHING };
    return {
      work({ in: y }, { out, noise_variance }) {
        system.offset?.(pilots);
        if (dot(pilots, pilots) === 0) throw new RangeError("the pilots put no energy into the sent signal");
        estimator.run(out, y, pilots);
        noise_variance[0] = estimator.noise;
        tally.frames++;
        tally.paths += estimator.count;
        tally.rounds += estimator.rounds;
        tally.noise += estimator.noise;
        if (estimator.count === 0) tally.empty++;
        if (estimator.count === max_paths) tally.full++;
        if (rounds > 0 && !estimator.settled) tally.unsettled++;
      },
      collect() {
        const done = tally;
        tally = { ...NOTHING };
        return done;
      },
    };
  },
  measure: {
    merge: addSums<Tally>,
    result: ({ frames, paths, rounds, noise, empty, full, unsettled = 0 }) => ({
      mean_paths: paths / Math.max(1, frames),
      mean_rounds: rounds / Math.max(1, frames),
      noise_db: rounded(decibels(noise / Math.max(1, frames)), 3),
      empty_frames: empty,
      full_frames: full,
      unconverged_frames: unsettled,
    }),
    warnings: ({ empty_frames, full_frames, unconverged_frames }, { max_paths, rounds }) => [
      Number(empty_frames) > 0 && {
        message: `in ${countOfFrames(Number(empty_frames))} no path stood out from the noise, so the bits of such a frame are guesses`,
        fix: "raise the SNR or the pilots' boost_db, or widen max_delay and max_doppler if the channel reaches farther",
      },
      Number(unconverged_frames) > 0 && {
        message: `in ${countOfFrames(Number(unconverged_frames))} the decisions had not settled when the rounds ended, which can add errors`,
        fix: `raise rounds from ${rounds}`,
      },
      Number(full_frames) > 0 && {
        message: `${full_frames} of the frames filled all ${max_paths} places for paths, so weaker paths may be missing`,
        fix: "raise max_paths",
      },
    ],
    fields: {
      mean_paths: "Paths found in a frame, on average.",
      mean_rounds: "Rounds on decisions in a frame, on average.",
      noise_db: "The mean of `noise_variance`, in dB.",
      empty_frames: "Frames in which no path stood out from the noise.",
      full_frames: "Frames in which the search ended at `max_paths`.",
      unconverged_frames: "Frames whose decisions had not settled after `rounds`.",
    },
  },
});
