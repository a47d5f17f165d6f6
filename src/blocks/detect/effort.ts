import { addSums } from "../../dsp/statistics/sums.ts";

export const TOLERANCE = {
  anyOf: [
    { type: "number", exclusiveMinimum: 0, exclusiveMaximum: 1 },
    { type: "string", enum: ["auto"] },
  ],
  default: "auto",
} as const;

/** What an iterative detector has spent, summed over frames. */
export type Effort = { frames: number; iterations: number; unconverged: number };

export const noEffort = (): Effort => ({ frames: 0, iterations: 0, unconverged: 0 });

export const countOfFrames = (count: number) => `${count} ${count === 1 ? "frame" : "frames"}`;

export const EFFORT = {
  merge: addSums<Effort>,
  result: ({ frames, iterations, unconverged }: Effort) => ({
    mean_iterations: iterations / Math.max(1, frames),
    unconverged_frames: unconverged,
  }),
};
