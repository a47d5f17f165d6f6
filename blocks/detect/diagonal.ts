import { fillComb } from "../../dsp/detect/combs.ts";
import type { Memory } from "../../dsp/memory.ts";
import type { LinearSystem } from "../../runtime/block/instance.ts";
import type { Probe } from "../measure/system/probe.ts";

/** The number of columns sampled to find how far the ICI extends from the diagonal. */
const SCOUTS = 8;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/**
 * The crosstalk allowed between symbols that are probed together, as a fraction of the diagonal energy and of the
 * off-diagonal energy.
 */
const [OF_DIAGONAL, OF_INTERFERENCE] = [1e-4, 1e-3];
const ROUNDING = 1e-11;

/**
 * OQAM's real-part operation removes most interference, so crosstalk must be below a good prototype filter's residual.
 */
const OF_DIAGONAL_IN_OQAM = 1e-7;

/** Finds the smallest comb spacing that measures the diagonal of this frame's square complex system accurately. */
export function periodFinder(probe: Probe, items: number, discards: boolean): () => number {
  const share = discards ? OF_DIAGONAL_IN_OQAM : OF_DIAGONAL;
  const byDistance = new Float64Array(items);
  return () => {
    byDistance.fill(0);
    for (let scout = 0; scout < SCOUTS; scout++) {
      // The first and last columns are among them, since a band that wraps round shows only there.
      const at = scout === 1 ? items - 1 : Math.floor(((scout * GOLDEN) % 1) * items);
      const column = probe.column(2 * at);
      for (let i = 0; i < items; i++) byDistance[Math.abs(i - at)] += column[2 * i] ** 2 + column[2 * i + 1] ** 2;
    }
    const leak = (period: number) => {
      let energy = 0;
      for (let distance = period; distance < items; distance += period) energy += byDistance[distance];
      return energy;
    };
    const allowed = Math.min(share * byDistance[0], OF_INTERFERENCE * leak(1)) + ROUNDING * byDistance[0];
    let period = 1;
    while (leak(period) > allowed) period++;
    return period;
  };
}

/** Fills `taps` with the diagonal of a square complex system, from `period` combs. */
export function diagonalFinder(
  memory: Memory,
  system: LinearSystem,
  signs: Float32Array,
): (taps: Float32Array, period: number) => void {
  const [comb, response] = [memory.floats(signs.length), memory.floats(signs.length)];
  return (taps, period) => {
    for (let first = 0; first < period; first++) {
      fillComb(comb, signs, first, period, 2);
      system.forward(comb, response);
      for (let i = 2 * first; i < taps.length; i += 2 * period) {
        taps[i] = (response[i] * comb[i] + response[i + 1] * comb[i + 1]) / 2;
        taps[i + 1] = (response[i + 1] * comb[i] - response[i] * comb[i + 1]) / 2;
      }
    }
  };
}
