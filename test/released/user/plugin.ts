import { defineBlock } from "chirpflow";

export const randomGain = defineBlock({
  name: "random_gain",
  summary: "Scales each frame by a gain that is drawn for it.",
  params: { spread: { type: "number", minimum: 0, default: 0.1 } },
  inputs: { in: "complex" },
  outputs: { out: "complex" },
  linear: true,
  check: ({ spread }) => [spread >= 1 && { message: "the gain could be 0", param: "spread" }],
  create({ spread }, { random }) {
    let gain = 1;
    const scale = (from, to) => to.set(from.map((value) => gain * value));
    return {
      begin() {
        gain = 1 + spread * (2 * random.uniform() - 1);
      },
      work: (inputs, outputs) => scale(inputs.in, outputs.out),
      adjoint: (outputs, inputs) => scale(outputs.out, inputs.in),
    };
  },
});

export const meanPower = defineBlock({
  name: "mean_power",
  summary: "Measures the mean power.",
  inputs: { in: "complex" },
  create() {
    let sums = { energy: 0, items: 0 };
    return {
      work({ in: x }) {
        for (const value of x) sums.energy += value * value;
        sums.items += x.length / 2;
      },
      collect() {
        const state = sums;
        sums = { energy: 0, items: 0 };
        return state;
      },
    };
  },
  measure: {
    merge: (earlier, later) => ({ energy: earlier.energy + later.energy, items: earlier.items + later.items }),
    result: ({ energy, items }) => ({ power: energy / items }),
  },
});
