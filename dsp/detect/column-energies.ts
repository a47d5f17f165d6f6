import type { Memory } from "../memory.ts";
import type { Random } from "../random.ts";
import { fill } from "../vector.ts";
import { TINY } from "./axes.ts";

/** Primes, so that the neighbours of an axis in time and in frequency seldom share its comb. */
const SPACINGS = [11, 13];

/**
 * Estimates the diagonal of a Gram matrix G from 24 matrix-vector products. Each probe z has random signs at evenly
 * spaced positions, and z_i (G z)_i is G_ii plus crosstalk from the other positions. Two spacings give two estimates,
 * whose difference measures their error. The result is shrunk towards its mean by the fraction of its variance that
 * this error explains.
 */
export function columnEnergies(
  memory: Memory,
  length: number,
  gram: (y: Float32Array, x: Float32Array) => void,
  random: Random,
): (energies: Float32Array) => void {
  const [probe, image, first, second] = [0, 1, 2, 3].map(() => memory.floats(length));
  const signs = memory.bytes(length);

  function comb(estimate: Float32Array, spacing: number): void {
    random.bits(signs);
    for (let start = 0; start < Math.min(spacing, length); start++) {
      fill(probe, 0);
      for (let i = start; i < length; i += spacing) probe[i] = 1 - 2 * signs[i];
      gram(image, probe);
      for (let i = start; i < length; i += spacing) estimate[i] = probe[i] * image[i];
    }
  }

  return (energies) => {
    comb(first, SPACINGS[0]);
    comb(second, SPACINGS[1]);
    let mean = 0;
    let error = 0;
    for (let i = 0; i < length; i++) {
      energies[i] = (first[i] + second[i]) / 2;
      mean += energies[i] / length;
      error += ((first[i] - second[i]) / 2) ** 2 / length;
    }
    let spread = 0;
    for (let i = 0; i < length; i++) spread += (energies[i] - mean) ** 2 / length;
    const trust = spread > error ? 1 - error / spread : 0;
    const least = Math.max(Math.sqrt(trust * error), 1e-9 * mean, TINY);
    for (let i = 0; i < length; i++) energies[i] = Math.max(mean + trust * (energies[i] - mean), least);
  };
}
