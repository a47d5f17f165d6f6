import type { Memory } from "../memory.ts";
import { copy, dot } from "../vector.ts";
import { createCorrelator, echoAt, type Grid, powerAt } from "./correlator.ts";
import { advanced, createEchoModel, UNKNOWNS } from "./echo-model.ts";
import { createFit } from "./fit.ts";
import type { Echo } from "./spectra.ts";

/** The detections in one frame. */
export interface Detections {
  /** The strongest first, each with its energy over the noise that the detector estimated. */
  echoes: (Echo & { snr: number })[];
  /** The cells of the received frame's map that were tested, and those above the threshold. */
  cells: number;
  alarms: number;
  /** There were more echoes than could be given. */
  full: boolean;
}

export const NOTHING: Detections = { echoes: [], cells: 0, alarms: 0, full: false };

export interface Search {
  pfa: number;
  most: number;
  /** Takes `most` echoes with no test. */
  known: boolean;
}

/** Below this share of the received energy, a peak can be the error of the echo model. */
const DYNAMIC_RANGE = 1e-6;

/**
 * Takes the highest cell of the residual's map as a new echo, fits all echoes again, and goes on until no cell passes.
 * In white noise of any level, the share of a frame's energy that lies along one echo is Beta(1, samples - 1), so it
 * exceeds t with probability (1 - t)^(samples - 1).
 */
export function createPursuit(memory: Memory, grid: Grid, { pfa, most, known }: Search) {
  const correlator = createCorrelator(memory, grid);
  const model = createEchoModel(memory, grid, most);
  const residual = memory.floats(2 * grid.received);
  const refined = createFit(model, residual);
  const cells = grid.delays.count * grid.dopplers.count;
  // Each fitted real parameter absorbs half a complex degree of freedom of the noise.
  const freedom = (echoes: Echo[]) => grid.received - (UNKNOWNS / 2) * echoes.length;

  return (x: Float32Array, y: Float32Array): Detections => {
    const [energy, total] = [dot(x, x), dot(y, y)];
    if (energy === 0 || total === 0) return NOTHING;
    correlator.load(x);
    model.load(x);
    copy(residual, y);
    let state = { echoes: [] as Echo[], left: total };
    const threshold = () =>
      Math.max(DYNAMIC_RANGE * total, -Math.expm1(Math.log(pfa) / (freedom(state.echoes) - 1)) * state.left);
    const energyOf = ({ re, im }: Echo) => energy * (re * re + im * im);
    let [alarms, full] = [0, false];

    // A dropped echo can be detected again, so the number of rounds is limited too.
    for (let round = 0; round <= 2 * most && !(known && round === most); round++) {
      const map = correlator.correlate(residual);
      const least = energy * threshold();
      let best = 0;
      for (let cell = 0; cell < cells; cell++) {
        if (powerAt(map, cell) > powerAt(map, best)) best = cell;
        if (round === 0 && powerAt(map, cell) > least) alarms++;
      }
      if (powerAt(map, best) <= (known ? 0 : least)) break;
      full = state.echoes.length === most;
      if (full) break;
      state = refined(y, [...state.echoes, advanced(echoAt(grid, map, best, energy), model.middle)]);
      // A later echo can make an earlier one redundant.
      const needed = known ? state.echoes : state.echoes.filter((echo) => energyOf(echo) > threshold() / 2);
      if (needed.length < state.echoes.length) state = refined(y, needed);
    }
    const noise = state.left / freedom(state.echoes);
    const echoes = state.echoes.map((echo) => ({ ...advanced(echo, -model.middle), snr: energyOf(echo) / noise }));
    return { echoes: echoes.sort((a, b) => energyOf(b) - energyOf(a)), cells, alarms, full };
  };
}
