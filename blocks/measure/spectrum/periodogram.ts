import { applyWindow, type WindowName, windowTaps } from "../../../dsp/filter/windows.ts";
import type { Memory } from "../../../dsp/memory.ts";
import { compileRows } from "../../../dsp/rows/compile.ts";
import { powerOfTwoFrom } from "../../../dsp/rows/fft-plan.ts";
import { ROWS_AT_ONCE } from "../../../dsp/rows/stages.ts";

export interface Periodogram {
  add(frame: Float32Array, tapered?: boolean): void;
  /** Gives the power summed since the last call, with DC in bin 0. */
  take(): number[];
}

/** Σ w[n]² */
export function windowEnergy(window: WindowName, length: number): number {
  return windowTaps(window, length).reduce((sum, tap) => sum + tap * tap, 0);
}

/** Its rows and spectra, of two floats a bin, and its sums. */
export function periodogramBytes(items: number, bins: number): number {
  return bins * powerOfTwoFrom(items / bins) * (2 * 8 * ROWS_AT_ONCE + 8);
}

export function periodogram(memory: Memory, items: number, bins: number, window: WindowName): Periodogram {
  const size = bins * powerOfTwoFrom(items / bins);
  const transform = compileRows(memory, [{ kind: "dft", size }]);
  const [rows, spectra] = [memory.floats(2 * size * ROWS_AT_ONCE), memory.floats(2 * size * ROWS_AT_ONCE)];
  const power = new Float64Array(size);
  const wholeTaps = windowTaps(window, items);
  let waiting = 0;

  function flush(): void {
    transform(rows, spectra);
    for (let row = 0, at = 0; row < waiting; row++) {
      for (let k = 0; k < size; k++, at += 2) power[k] += spectra[at] * spectra[at] + spectra[at + 1] * spectra[at + 1];
    }
    waiting = 0;
  }

  return {
    add(x, tapered = window !== "none") {
      const start = 2 * size * waiting;
      if (!tapered || x.length === 0) rows.set(x, start);
      else {
        const taps = x.length === 2 * items ? wholeTaps : windowTaps(window, x.length / 2);
        applyWindow(x, taps, rows.subarray(start, start + x.length));
      }
      rows.fill(0, start + x.length, start + 2 * items);
      if (++waiting === ROWS_AT_ONCE) flush();
    },
    take() {
      if (waiting > 0) flush();
      const sums = gathered(power, bins);
      power.fill(0);
      return sums;
    },
  };
}

/** Gives each fine bin's power to the nearest of `bins`, or half to each of two that are equally near. */
function gathered(fine: Float64Array, bins: number): number[] {
  const step = fine.length / bins;
  const sums = new Array<number>(bins).fill(0);
  for (let k = 0; k < fine.length; k++) {
    sums[Math.floor(k / step + 0.5) % bins] += fine[k] / 2;
    sums[Math.ceil(k / step + bins - 0.5) % bins] += fine[k] / 2;
  }
  return sums;
}
