import type { Transmitter, TransmitterCopy } from "../../../runtime/block/instance.ts";
import { messageOf } from "../../../runtime/block/problems.ts";
import { significant } from "../../measure/levels.ts";
import { bandwidth } from "./bandwidth.ts";
import { frameEnergy } from "./frame-energy.ts";

export type LinkBudget = {
  /** The energy of an information bit, in dB over that of a unit symbol. */
  eb_db: number;
  bits_per_sample: number;
  bandwidth: number;
  spectral_efficiency: number;
};

function energyAndBand(copy: TransmitterCopy) {
  let [frames, floats] = [0, 0];
  function send(): Float32Array {
    const signal = copy.send();
    frames++;
    floats += signal.length;
    return signal;
  }
  const counted = { ...copy, send };
  return { energy: frameEnergy(counted), band: bandwidth(counted), samples: floats / 2 / frames };
}

/** A transmitter's energy per bit, bandwidth and spectral efficiency, or the reason why they are unknown. */
export function linkBudget(transmitter: Transmitter | undefined): LinkBudget | { obstacle: string } {
  if (!transmitter) return { obstacle: "there is no transmitter in front of it" };
  try {
    const { bits } = transmitter;
    const { energy, band, samples } = transmitter.study(energyAndBand);
    if (!(energy > 0 && energy < Infinity)) return { obstacle: `a transmitted frame has energy ${energy}` };
    return {
      eb_db: 10 * Math.log10(energy / bits),
      bits_per_sample: bits / samples,
      bandwidth: significant(band),
      spectral_efficiency: significant(bits / samples / band),
    };
  } catch (error) {
    return { obstacle: `on random bits, ${messageOf(error)}` };
  }
}
