import { type ErrorTally, emptyTally, mergeTallies, tallyFrame } from "../../dsp/statistics/error-rate.ts";
import { defineBlock } from "../../runtime/block/define.ts";
import { curvesOf } from "../../runtime/block/display.ts";
import { rateFields } from "../measure/levels.ts";
import { hitGates, params, settle } from "./gates.ts";
import { MOST_TARGETS, readTargets, type Target } from "./radar.ts";

/** Over frames, each with k pairs whose squared errors add up to e: Σe, Σe² and Σek. */
type Squares = [number, number, number];

interface Errors {
  frames: number;
  detected: ErrorTally;
  /** The pairs that the RMSE is over, if they are not those detected. */
  measured?: ErrorTally;
  falseTargets: number;
  range: Squares;
  velocity: Squares;
}

const AXES = ["range", "velocity"] as const;
const NORMAL_95 = 1.96;

const empty = (): Errors => ({
  frames: 0,
  detected: emptyTally(),
  falseTargets: 0,
  range: [0, 0, 0],
  velocity: [0, 0, 0],
});
const added = (a: Squares, b: Squares): Squares => [a[0] + b[0], a[1] + b[1], a[2] + b[2]];

export const targetErrors = defineBlock({
  name: "target_errors",
  summary: "Compares the targets that were found with the true ones: probability of detection, false targets and RMSE.",
  help: `A true target and an estimate are paired if they lie within both gates of each other. The nearest pairs are made first, in
units of the gates, and no target is in two. The RMSE is over all pairs, so gates that cover the whole map leave out no
outlier. Its 95% confidence interval is log-normal, with frames as the independent trials; it is too narrow where outliers
are so rare that the run met few or none.

A detection is a pair within \`hit_range\` and \`hit_velocity\`, which are usually the gates. Gates that cover the whole map
would make any estimate a detection. A detection must then lie within one resolution bin: one sample of delay, and a
Doppler shift of one cycle per frame.`,
  params,
  inputs: { truth: "targets", found: "targets" },
  wholeFrames: true,
  settle: (settings, arrival) => settle(settings, arrival),
  accepts: () => ({ truth: {}, found: {} }),
  review: (_, { inputs }) =>
    Object.entries(inputs).map(
      ([port, { items }]) =>
        items > MOST_TARGETS && {
          message: `its input ${port} has ${items} targets, and the limit is ${MOST_TARGETS}`,
          fix: "wire truth to the output truth of a target_scene, and found to a cfar or a target_estimator",
        },
    ),
  create(settings) {
    const { range_gate, velocity_gate } = settings;
    const [hitRange, hitVelocity] = hitGates(settings);
    const hasOwnHits = hitRange !== range_gate || hitVelocity !== velocity_gate;
    let errors = empty();
    return {
      work(lists) {
        const [truth, found] = [readTargets(lists.truth), readTargets(lists.found)];
        const pairs = paired(truth, found, range_gate, velocity_gate);
        const hits = hasOwnHits ? paired(truth, found, hitRange, hitVelocity) : pairs;
        errors.frames++;
        errors.falseTargets += found.length - hits.length;
        if (truth.length > 0) tallyFrame(errors.detected, hits.length, truth.length);
        if (hasOwnHits) {
          errors.measured ??= emptyTally();
          if (truth.length > 0) tallyFrame(errors.measured, pairs.length, truth.length);
        }
        for (const axis of AXES) {
          const e = pairs.reduce((sum, { a, b }) => sum + (a[axis] - b[axis]) ** 2, 0);
          errors[axis] = added(errors[axis], [e, e * e, e * pairs.length]);
        }
      },
      collect() {
        const done = errors;
        errors = empty();
        return done;
      },
    };
  },
  measure: {
    merge: (a: Errors, b: Errors) => ({
      frames: a.frames + b.frames,
      detected: mergeTallies(a.detected, b.detected),
      ...(a.measured && b.measured && { measured: mergeTallies(a.measured, b.measured) }),
      falseTargets: a.falseTargets + b.falseTargets,
      range: added(a.range, b.range),
      velocity: added(a.velocity, b.velocity),
    }),
    result: ({ frames, detected, measured = detected, falseTargets, range, velocity }) => ({
      ...rateFields("detection_rate", detected),
      false_per_frame: falseTargets / Math.max(1, frames),
      ...rmseFields("range_rmse", range, measured),
      ...rmseFields("velocity_rmse", velocity, measured),
    }),
    fields: {
      detection_rate: "The probability of detection: the fraction of true targets that are detected.",
      "detection_rate_low, detection_rate_high": "Its 95% confidence interval.",
      false_per_frame: "False targets per frame: estimates that are not the detection of a true target.",
      range_rmse: "The root mean square error of range, in m.",
      "range_rmse_low, range_rmse_high": "Its 95% confidence interval.",
      velocity_rmse: "The root mean square error of velocity, in m/s.",
      "velocity_rmse_low, velocity_rmse_high": "Its 95% confidence interval.",
    },
    display: {
      quantities: {
        detection_rate: { label: "probability of detection", format: ".3f" },
        false_per_frame: { label: "false targets per frame" },
        range_rmse: { label: "range RMSE", unit: "m", log: true },
        velocity_rmse: { label: "velocity RMSE", unit: "m/s", log: true },
      },
      columns: ["detection_rate", "false_per_frame", "range_rmse", "velocity_rmse"],
      figures: curvesOf(["detection_rate", "range_rmse", "velocity_rmse"]),
    },
  },
});

function paired(truth: Target[], found: Target[], rangeGate: number, velocityGate: number) {
  const candidates = truth.flatMap((a) =>
    found.flatMap((b) => {
      const [x, y] = [(a.range - b.range) / rangeGate, (a.velocity - b.velocity) / velocityGate];
      return Math.abs(x) <= 1 && Math.abs(y) <= 1 ? [{ a, b, distance: Math.hypot(x, y) }] : [];
    }),
  );
  const taken = new Set<Target>();
  return candidates
    .sort((p, q) => p.distance - q.distance)
    .filter(({ a, b }) => !taken.has(a) && !taken.has(b) && taken.add(a).add(b));
}

/** The mean square is a ratio of sums, Σe/Σk, whose variance is Σ(e - mean·k)²/(Σk)². */
function rmseFields(name: string, [e, ee, ek]: Squares, measured: ErrorTally): Record<string, number> {
  const { errors: pairs, ee: kk, frameErrors: frames } = measured;
  if (pairs === 0) return {};
  const mean = e / pairs;
  const rmse = Math.sqrt(mean);
  if (frames < 2 || e === 0) return { [name]: rmse };
  const scatter = (Math.max(0, ee - 2 * mean * ek + mean * mean * kk) * frames) / (frames - 1);
  const factor = Math.exp((NORMAL_95 * Math.sqrt(scatter)) / (2 * e));
  return { [name]: rmse, [`${name}_low`]: rmse / factor, [`${name}_high`]: rmse * factor };
}
