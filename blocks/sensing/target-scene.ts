import { createReflector } from "../../dsp/sensing/reflector.ts";
import { defineBlock } from "../../runtime/block/define.ts";
import type { Params } from "../../runtime/block/params.ts";
import { instanceOf } from "../channel/fading/line-instance.ts";
import { checkCarrier, DEFAULT_SAMPLE_RATE } from "../channel/radio.ts";
import {
  checkRange,
  checkVelocity,
  echoOf,
  LIST_HELP,
  MOST_TARGETS,
  metresPerSample,
  RADIO,
  reviewSize,
  writeTargets,
} from "./radar.ts";

/** Samples past the longest delay, for the ringing of a frame's end. */
const RINGING = 8;

const target = {
  type: "object",
  properties: {
    range: { type: "number", unit: "m", minimum: 0, description: "The range, in m." },
    velocity: {
      type: "number",
      unit: "m/s",
      optional: true,
      description: "The radial velocity in m/s, positive when approaching. 0 by default.",
    },
    gain_db: {
      type: "number",
      unit: "dB",
      minimum: -200,
      maximum: 100,
      optional: true,
      description: "The echo's power relative to the transmitted power, in dB. 0 by default.",
    },
    phase: {
      type: "number",
      unit: "rad",
      optional: true,
      description: "The echo's phase in radians. By default it is uniformly random in each frame.",
    },
  },
} as const;

const params = {
  targets: {
    type: "array",
    items: target,
    maxItems: MOST_TARGETS,
    description: "A list of {range, velocity, gain_db, phase}, in m, m/s, dB and radians. It can be empty.",
  },
  ...RADIO,
  range_jitter: {
    type: "number",
    unit: "m",
    minimum: 0,
    default: 0,
    description: "Each frame moves all targets together by a uniformly random offset within ± this range, in m.",
  },
  velocity_jitter: {
    type: "number",
    unit: "m/s",
    minimum: 0,
    default: 0,
    description: "Each frame changes all velocities together by a uniformly random offset within ± this, in m/s.",
  },
} as const;

type Scene = Params<typeof params>;

const farthest = ({ targets, range_jitter }: Scene) => Math.max(0, ...targets.map(({ range }) => range + range_jitter));
const tailOf = (scene: Scene) => Math.ceil(farthest(scene) / metresPerSample(scene)) + RINGING;

export const targetScene = defineBlock({
  name: "target_scene",
  summary: "Gives the monostatic radar echoes of point targets, at ranges in m and velocities in m/s.",
  help: `\`y[n] = Σ g · exp(j2π f n / sample_rate) · x(n - τ · sample_rate)\`, over targets of range R and velocity v. The signal makes
a round trip, so \`τ = 2R/c\` and \`f = 2v · carrier / c\`. A target that approaches has a positive velocity and Doppler shift.

At fractional delays, x is the sinc interpolation of the whole frame, with no window. The frame grows by the longest delay and
${RINGING} samples more. A target keeps its range within a frame, and its gain does not follow from its range.

\`truth\` lists this frame's targets. ${LIST_HELP}`,
  params,
  inputs: { in: "complex" },
  outputs: { out: "complex", truth: "targets" },
  linear: true,
  channel: true,
  wholeFrames: true,
  defaultRate: () => DEFAULT_SAMPLE_RATE,
  check(scene) {
    const { targets, range_jitter, velocity_jitter } = scene;
    const nearest = Math.min(...targets.map(({ range }) => range));
    const fastest = Math.max(0, ...targets.map(({ velocity = 0 }) => Math.abs(velocity)));
    return [
      checkCarrier(scene.carrier),
      checkRange("targets", farthest(scene), scene),
      checkVelocity(velocity_jitter > fastest ? "velocity_jitter" : "targets", fastest + velocity_jitter, scene),
      range_jitter > nearest && {
        param: "range_jitter",
        message: `range_jitter ${range_jitter} can move the target at ${nearest} m to a range below 0`,
        fix: `make range_jitter at most ${nearest}`,
      },
    ];
  },
  sizes: (scene, { in: items }) => ({
    out: items + tailOf(scene),
    truth: Math.max(1, scene.targets.length),
  }),
  review: (scene, { inputs }) => reviewSize(inputs.in.items + tailOf(scene), scene.targets.length, "targets"),
  create(scene, { inputs, outputs, memory, random }) {
    const targets = scene.targets.map(() => ({ range: 0, velocity: 0, re: 0, im: 0 }));
    const echoes = targets.map((each) => echoOf(each, scene));
    const { work, adjoint } = instanceOf(createReflector(memory, inputs.in.items, outputs.out.items, echoes));
    return {
      begin() {
        const [further, faster] = [scene.range_jitter, scene.velocity_jitter].map(
          (most) => most * (2 * random.uniform() - 1),
        );
        for (const [i, { range, velocity = 0, gain_db = 0, phase }] of scene.targets.entries()) {
          const [drawn, size] = [2 * Math.PI * random.uniform(), 10 ** (gain_db / 20)];
          targets[i] = {
            // Rounded as on the wire, so that `truth` is exact.
            range: Math.fround(range + further),
            velocity: Math.fround(velocity + faster),
            re: size * Math.cos(phase ?? drawn),
            im: size * Math.sin(phase ?? drawn),
          };
          echoes[i] = echoOf(targets[i], scene);
        }
      },
      work(from, to) {
        work(from, to);
        writeTargets(to.truth, targets);
      },
      linearPart: work,
      adjoint,
    };
  },
});
