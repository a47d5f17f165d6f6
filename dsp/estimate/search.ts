import { fftRows } from "../fft.ts";
import type { Memory } from "../memory.ts";
import { powerOfTwoFrom } from "../rows/fft-plan.ts";
import { delayCount, type Echoes, type Grid } from "./grid.ts";

/** Samples are pre-summed over this many cycles of the maximum Doppler shift, which loses at most 0.2 dB. */
const TURN = 1 / 8;
/** The minimum number of Doppler bins per resolution cell, so that the fit converges from the nearest bin. */
const OVERSAMPLING = 3;

/** The fields describe the last `find`. */
export interface Search {
  /** Finds the delay and Doppler shift whose echo correlates best with the residual. */
  find(residual: Float32Array): void;
  /** The index of an echo. */
  step: number;
  doppler: number;
}

export function searchSizes({ received, maxDoppler }: Grid): { run: number; bins: number } {
  const run = Math.max(1, Math.min(received, Math.floor(TURN / maxDoppler)));
  return { run, bins: powerOfTwoFrom(OVERSAMPLING * Math.ceil(received / run)) };
}

/** For each delay, the residual times the echo's conjugate is summed in short runs, whose DFT is its Doppler spectrum. */
export function createSearch(memory: Memory, grid: Grid, echoes: Echoes): Search {
  const { run, bins } = searchSizes(grid);
  const reach = Math.min(bins / 2, Math.round(grid.maxDoppler * run * bins));
  const [sums, spectra] = [0, 1].map(() => memory.floats(2 * bins * delayCount(grid)));

  function correlate(residual: Float32Array, echo: Float32Array, row: number): void {
    for (let i = 0, to = row; i < echo.length; to += 2) {
      let re = 0;
      let im = 0;
      for (const end = Math.min(echo.length, i + 2 * run); i < end; i += 2) {
        re += residual[i] * echo[i] + residual[i + 1] * echo[i + 1];
        im += residual[i + 1] * echo[i] - residual[i] * echo[i + 1];
      }
      sums[to] = re;
      sums[to + 1] = im;
    }
  }

  const search: Search = {
    step: 0,
    doppler: 0,
    find(residual) {
      for (let step = 0; step < echoes.at.length; step++) correlate(residual, echoes.at[step], 2 * bins * step);
      fftRows(sums, bins, spectra);
      let highest = -1;
      for (let step = 0; step < echoes.at.length; step++) {
        for (let bin = -reach; bin <= reach; bin++) {
          const i = 2 * (bins * step + ((bin + bins) % bins));
          const power = spectra[i] * spectra[i] + spectra[i + 1] * spectra[i + 1];
          if (power <= highest) continue;
          highest = power;
          search.step = step;
          search.doppler = Math.max(-grid.maxDoppler, Math.min(grid.maxDoppler, bin / (run * bins)));
        }
      }
    },
  };
  return search;
}
