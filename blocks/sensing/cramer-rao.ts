import { advanced, createEchoModel, DELAY, DOPPLER, RE, UNKNOWNS } from "../../dsp/sensing/echo-model.ts";
import { transformSize } from "../../dsp/sensing/spectra.ts";
import { factorise, substitute } from "../../dsp/solve/cholesky.ts";
import { fillGram } from "../../dsp/solve/least-squares.ts";
import { addSums } from "../../dsp/statistics/sums.ts";
import { dot } from "../../dsp/vector.ts";
import { defineBlock } from "../../runtime/block/define.ts";
import { curvesOf } from "../../runtime/block/display.ts";
import type { JsonObject } from "../../runtime/block/json.ts";
import { DEFAULT_SAMPLE_RATE } from "../channel/radio.ts";
import { decibels, rounded } from "../measure/levels.ts";
import {
  echoOf,
  MOST_TARGETS,
  metresPerSample,
  RADIO,
  readTargets,
  reviewCarrier,
  reviewSize,
  velocityPerCycle,
} from "./radar.ts";
import { FRAMES, GUARD } from "./search-grid.ts";

/** Sums over targets, of variances in samples and cycles/sample. */
const empty = () => ({ targets: 0, delay: 0, doppler: 0, energy: 0, noise: 0, singular: 0 });
type Sums = ReturnType<typeof empty>;

export const cramerRao = defineBlock({
  name: "cramer_rao",
  summary:
    "Gives the Cramér-Rao bound (CRB) on the range and velocity of a scene's targets, for the frames that were sent.",
  help: `The Fisher information of a frame is \`(2/N0) Re(J^H J)\`, where J has the derivatives of the received samples by every
target's complex gain, delay and Doppler shift. Its inverse bounds the variance of an unbiased estimate when all of
those are unknown, so it counts the coupling of delay with Doppler shift, and of one target with another. The results
are square roots of the mean over targets and frames, like the RMSEs of \`target_errors\`.

\`in\` takes the noisy echo, of which only the length is used, and \`truth\` the list from \`target_scene\`.`,
  params: {
    from: { type: "string", description: "The noise block after the scene, which gives N0." },
    ...RADIO,
  },
  inputs: { ...FRAMES, truth: "targets" },
  system: true,
  wholeFrames: true,
  defaultRate: () => DEFAULT_SAMPLE_RATE,
  accepts: () => ({ truth: {} }),
  review(radio, { inputs, upstream }) {
    const targets = inputs.truth.items;
    return [
      ...reviewCarrier(radio, upstream),
      ...reviewSize(Math.max(inputs.in.items, inputs.sent.items), targets),
      targets > MOST_TARGETS && {
        message: `its input truth has ${inputs.truth.items} targets, and the limit is ${MOST_TARGETS}`,
        fix: "wire it to the output truth of a target_scene",
      },
    ];
  },
  create(radio, { inputs, memory, system }) {
    const [sent, received, most] = [inputs.sent.items, inputs.in.items, inputs.truth.items];
    const model = createEchoModel(
      memory,
      { sent, received, size: transformSize(Math.max(sent, received) + GUARD) },
      most,
    );
    const [gram, lower] = [0, 1].map(() => new Float64Array((UNKNOWNS * most) ** 2));
    const column = new Float64Array(UNKNOWNS * most);
    const inverseAt = (i: number, n: number) => {
      column.fill(0)[i] = 1;
      substitute(column, lower, column, n);
      return column[i];
    };
    let sums = empty();
    return {
      work({ sent: x, truth }) {
        const echoes = readTargets(truth).map((target) => advanced(echoOf(target, radio), model.middle));
        const [n, noise] = [UNKNOWNS * echoes.length, system.noiseVariance()];
        model.load(x);
        model.place(echoes);
        fillGram(gram, model.derivatives, n);
        if (!factorise(lower, gram, n)) {
          sums.singular++;
          return;
        }
        for (const [i, { re, im }] of echoes.entries()) {
          const unit = model.derivatives[UNKNOWNS * i + RE];
          sums.targets++;
          sums.delay += (noise / 2) * inverseAt(UNKNOWNS * i + DELAY, n);
          sums.doppler += (noise / 2) * inverseAt(UNKNOWNS * i + DOPPLER, n);
          sums.energy += (re * re + im * im) * dot(unit, unit);
          sums.noise += noise;
        }
      },
      collect() {
        const done = sums;
        sums = empty();
        return done;
      },
    };
  },
  measure: {
    merge: addSums<Sums>,
    result: ({ targets, delay, doppler, energy, noise, singular }, radio): JsonObject => ({
      ...(noise > 0 && {
        range_bound: metresPerSample(radio) * Math.sqrt(delay / targets),
        velocity_bound: velocityPerCycle(radio) * Math.sqrt(doppler / targets),
        echo_snr_db: rounded(decibels(energy / noise), 4),
      }),
      singular_frames: singular,
    }),
    warnings: ({ singular_frames, range_bound }, { from }) => [
      Number(singular_frames) > 0 && {
        message: `${singular_frames} of the frames have no bound and are left out, because targets coincide or nothing was sent`,
        fix: "move the targets apart",
      },
      singular_frames === 0 &&
        range_bound === undefined && {
          message: `there is no bound, because the scene has no target or there is no noise from "${from}" on`,
          fix: "name the awgn block in from, and give the scene a target",
        },
    ],
    fields: {
      range_bound: "The CRB on the range RMSE, in m.",
      velocity_bound: "The CRB on the velocity RMSE, in m/s.",
      echo_snr_db: "The energy of a target's whole echo over N0, in dB.",
      singular_frames: "Frames that are left out because their Fisher matrix has no inverse.",
    },
    display: {
      quantities: {
        range_bound: {
          label: "range CRB",
          unit: "m",
          title: "Cramér-Rao bound on range RMSE",
          log: true,
          referenceFor: "range_rmse",
        },
        velocity_bound: {
          label: "velocity CRB",
          unit: "m/s",
          title: "Cramér-Rao bound on velocity RMSE",
          log: true,
          referenceFor: "velocity_rmse",
        },
      },
      columns: ["range_bound", "velocity_bound"],
      figures: curvesOf(["range_bound", "velocity_bound"]),
    },
  },
});
