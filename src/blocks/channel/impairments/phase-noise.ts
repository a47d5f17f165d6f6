import { defineBlock } from "../../../runtime/block/define.ts";
import { SAMPLE_RATE } from "../radio.ts";
import { KNOWN, rotation } from "./rotation.ts";

export const phaseNoise = defineBlock({
  name: "phase_noise",
  summary: "Turns the signal by the Wiener phase noise of a free-running oscillator.",
  help: `\`y[n] = x[n] · exp(jφ[n])\`, where φ takes independent Gaussian steps of variance \`2π · linewidth / sample_rate\`. That
gives a carrier a Lorentzian spectrum. Each frame is a burst of its own and starts from \`φ[0] = 0\`, as if the receiver
had just found the phase.`,
  params: {
    linewidth: {
      type: "number",
      unit: "Hz",
      minimum: 0,
      description: "The full width of the carrier at half its power, in Hz.",
    },
    sample_rate: SAMPLE_RATE,
    known: KNOWN,
  },
  inputs: { in: "complex" },
  outputs: { out: "complex" },
  linear: true,
  create({ linewidth, sample_rate, known }, { inputs, memory, random }) {
    const { items } = inputs.in;
    const deviation = Math.sqrt((2 * Math.PI * linewidth) / sample_rate);
    const [steps, zeros] = [memory.floats(items), memory.floats(items)];
    return rotation(memory, items, known, (turns) => {
      random.addGaussian(steps, zeros, deviation);
      for (let n = 0, phase = 0; n < items; phase += steps[n++]) {
        turns[2 * n] = Math.cos(phase);
        turns[2 * n + 1] = Math.sin(phase);
      }
    });
  },
});
