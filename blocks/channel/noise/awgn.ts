import { defineBlock } from "../../../runtime/block/define.ts";
import type { OtherSignal, Transmitter } from "../../../runtime/block/instance.ts";
import type { JsonObject } from "../../../runtime/block/json.ts";
import { rounded } from "../../measure/levels.ts";
import { linkBudget } from "./link-budget.ts";

export const awgn = defineBlock({
  name: "awgn",
  summary: "Adds white Gaussian noise, at a given Es/N0 or Eb/N0.",
  help: `\`y[n] = x[n] + w[n]\`, where w is circular Gaussian with variance N0 per complex sample. In a linear system the block
is the identity, and tells the detector N0. Give exactly one of the two parameters.

With \`snr_db\`, \`N0 = 10^(-snr_db/10)\` whatever the signal's power. The shipped transmitters give a data symbol unit
energy, its prefix not counted, so this is Es/N0 whatever the oversampling.

With \`ebn0_db\`, \`N0 = Eb · 10^(-ebn0_db/10)\`. Eb is the mean energy of a whole frame, with its prefixes, pilots and
ramps, over the bits on the farthest bits wire upstream, so a code's rate counts. The energy is taken where the signal
enters its first channel or noise block, so fading and other noise do not count. It is found by running a copy of the
transmitter on random bits, to 0.01 dB or better, and does not depend on the seed. It is the mean of an endless stream, so
\`head\` and \`skip\` do not change it. A signal that is added in front of the channel counts too, with a warning.

\`bandwidth\` is the narrowest band that holds 99% of that signal's power, divided by 0.99 so that a flat spectrum gets
its whole width. \`spectral_efficiency\` is \`bits_per_sample / bandwidth\`: frames follow each other with no gap and no
overlap, and every bit counts as delivered. With no bits upstream the block has no results.`,
  params: {
    snr_db: { type: "number", unit: "dB", optional: true, description: "Es/N0 in dB, for symbols of unit energy." },
    ebn0_db: {
      type: "number",
      unit: "dB",
      optional: true,
      description: "Eb/N0 in dB, for the energy that is really sent.",
    },
  },
  inputs: { in: "complex" },
  outputs: { out: "complex" },
  linear: true,
  channel: true,
  check: ({ snr_db, ebn0_db }) => [
    snr_db === undefined &&
      ebn0_db === undefined && {
        message: 'awgn needs the parameter "snr_db" or "ebn0_db"',
        fix: "add one of them, in dB; if it comes from a variable, give that a value",
      },
    snr_db !== undefined &&
      ebn0_db !== undefined && {
        message: `snr_db (${snr_db}) and ebn0_db (${ebn0_db}) both set the noise level`,
        fix: "keep one of them; the results give both",
        param: "ebn0_db",
      },
  ],
  review: ({ ebn0_db }, { noTransmitter, otherSignals = [] }) => [
    ebn0_db !== undefined &&
      noTransmitter !== undefined && {
        message: `ebn0_db needs the energy of a bit, but ${noTransmitter}`,
        fix: "give snr_db instead, or make the signal from bits within the graph",
        param: "ebn0_db",
      },
    ...otherSignals.filter(isAdded).map(
      ({ from, joins }) =>
        ebn0_db !== undefined && {
          message: `Eb/N0 counts the energy of "${from}" too, which "${joins.name}" adds to the signal but which carries none of its bits`,
          fix: `if that is another user or interference, move "${joins.name}" behind this block, or give snr_db instead`,
          param: "ebn0_db",
          warning: true,
        },
    ),
  ],
  create({ snr_db, ebn0_db = 0 }, context) {
    const { random, transmitter } = context;
    const level = snr_db ?? ebn0_db - bitEnergyDb(transmitter);
    const noiseVariance = 10 ** (-level / 10);
    const deviation = Math.sqrt(noiseVariance / 2);
    let hasFirstFrame = false;
    return {
      noiseVariance,
      work({ in: x }, { out: y }) {
        random.addGaussian(y, x, deviation);
        hasFirstFrame ||= context.frame === 0;
      },
      // The figures take a while to find, so only the worker that has a point's first batch gives them.
      collect:
        transmitter &&
        (() => {
          const figures = hasFirstFrame ? figuresAt(level, transmitter) : {};
          hasFirstFrame = false;
          return figures;
        }),
    };
  },
  measure: {
    merge: (earlier: JsonObject) => earlier,
    result: (figures, { snr_db, ebn0_db = 0 }) => ({
      ...figures,
      ...(snr_db === undefined ? { ebn0_db } : { snr_db }),
    }),
    fields: {
      snr_db: "Es/N0 in dB for symbols of unit energy: `-10·log10(N0)`.",
      ebn0_db:
        "Eb/N0 in dB, for this block's noise alone. With `snr_db`, left out if another signal is added in front of the channel.",
      bits_per_sample: "A frame's information bits over its samples, prefixes and ramps included.",
      bandwidth: "The share of the sample rate that the transmitted signal occupies.",
      spectral_efficiency: "Information bits a second for each hertz of `bandwidth`.",
    },
  },
});

/** A product, as with a mixer's tone, brings no energy of its own. */
function isAdded({ joins }: OtherSignal): boolean {
  return joins.type !== "multiply";
}

function bitEnergyDb(transmitter: Transmitter | undefined): number {
  const budget = linkBudget(transmitter);
  if ("obstacle" in budget) throw new RangeError(`ebn0_db needs the energy of a bit, but ${budget.obstacle}`);
  return budget.eb_db;
}

/** A run at a given Es/N0 does not need the transmitter's figures, so it goes on without them. */
function figuresAt(snr_db: number, transmitter: Transmitter): JsonObject {
  const budget = linkBudget(transmitter);
  if ("obstacle" in budget) return {};
  const { eb_db, ...rates } = budget;
  const isShared = transmitter.otherSignals.some(isAdded);
  return { snr_db: rounded(snr_db, 4), ...(!isShared && { ebn0_db: rounded(snr_db + eb_db, 4) }), ...rates };
}
