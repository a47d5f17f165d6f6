// Matching pursuit: keeps adding the path that best fits the residual, until the improvement could be due to noise.
import { PATH_FLOATS } from "../channel/path-line.ts";
import type { Memory } from "../memory.ts";
import { dot, fill } from "../vector.ts";
import { createFit, UNKNOWNS } from "./fit.ts";
import { createEchoes, delayCount, type Grid } from "./grid.ts";
import { createSearch } from "./search.ts";

/** A path with less than this share of the received energy is lost in the rounding of single precision. */
const ROUNDING = 1e-9;

export interface PursuitOptions extends Grid {
  mostPaths: number;
  /** The probability of false alarm: that noise is detected as an extra path. */
  falseAlarm: number;
  /** The noise floor: the mean energy of the residual's projection onto one echo, if no path is left in it. */
  floorOf(residual: Float32Array): number;
}

export interface Pursuit {
  /** Fills `paths` with those that turn `signal` into y, and gives their number. */
  run(paths: Float32Array, y: Float32Array, signal: Float32Array): number;
  readonly residual: Float32Array;
}

/**
 * The threshold t, relative to the noise floor, for this false-alarm probability over the whole grid. At one delay,
 * the probability is e^-t at the first Doppler shift, plus Rice's level-crossing rate √(πt/3)·e^-t per resolution
 * cell.
 */
function thresholdOf(grid: Grid, falseAlarm: number): number {
  const cells = 2 * grid.maxDoppler * grid.sent;
  let level = 1;
  for (let i = 0; i < 8; i++) {
    level = Math.log((delayCount(grid) * (1 + cells * Math.sqrt((Math.PI * level) / 3))) / falseAlarm);
  }
  return level;
}

export function createPursuit(memory: Memory, options: PursuitOptions): Pursuit {
  const { mostPaths, floorOf, received, phases } = options;
  const threshold = thresholdOf(options, options.falseAlarm);
  const echoes = createEchoes(memory, options);
  const search = createSearch(memory, options, echoes);
  const fit = createFit(memory, options, echoes, mostPaths);
  const { steps, values, residual } = fit;
  const accepted = new Float64Array(values.length);

  function write(paths: Float32Array, count: number): void {
    fill(paths, 0);
    for (let p = 0; p < count; p++) {
      const from = UNKNOWNS * p;
      const to = PATH_FLOATS * p;
      // Moves the gain's phase reference from the middle of the frame to sample 0.
      const angle = -Math.PI * values[from + 2] * received;
      paths[to] = values[from] * Math.cos(angle) - values[from + 1] * Math.sin(angle);
      paths[to + 1] = values[from] * Math.sin(angle) + values[from + 1] * Math.cos(angle);
      paths[to + 2] = steps[p] / phases;
      paths[to + 3] = values[from + 2];
    }
  }

  return {
    residual,
    run(paths, y, signal) {
      echoes.load(signal);
      let cost = fit.cost(y, 0);
      const least = ROUNDING * dot(y, y);
      let count = 0;
      for (; count < mostPaths; count++) {
        accepted.set(values);
        search.find(residual);
        steps[count] = search.step;
        values.fill(0, UNKNOWNS * count);
        values[UNKNOWNS * count + 2] = search.doppler;
        const lower = fit.refine(y, count + 1);
        if (!(cost - lower > Math.max(least, threshold * floorOf(residual)))) {
          values.set(accepted);
          fit.cost(y, count);
          break;
        }
        cost = lower;
      }
      write(paths, count);
      return count;
    },
  };
}
