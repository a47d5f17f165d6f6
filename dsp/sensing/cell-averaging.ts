import type { Memory } from "../memory.ts";
import { dot } from "../vector.ts";
import { indices } from "../waveform/gathers.ts";
import { createCorrelator, echoAt, type Grid, powerAt, type Span } from "./correlator.ts";
import { type Detections, NOTHING } from "./pursuit.ts";
import { createThreshold } from "./threshold.ts";

/** Bins on each side of the cell under test, along delay and along Doppler. A bin is `oversampling` cells. */
export interface Window {
  guard: readonly number[];
  training: readonly number[];
}

/** A cell below this fraction of the maximum possible value is single-precision rounding error. */
const ROUNDING = 1e-12;

export const reachOf = ({ guard, training }: Window) => [guard[0] + training[0], guard[1] + training[1]];

export function trainingCount(window: Window): number {
  const area = ([l, f]: readonly number[]) => (2 * l + 1) * (2 * f + 1);
  return area(reachOf(window)) - area(window.guard);
}

function trainingBins(window: Window): { l: number; f: number }[] {
  const [across, up] = reachOf(window);
  return indices(0, 2 * up + 1)
    .flatMap((row) => indices(0, 2 * across + 1).map((column) => ({ l: column - across, f: row - up })))
    .filter(({ l, f }) => Math.abs(l) > window.guard[0] || Math.abs(f) > window.guard[1]);
}

/**
 * Gives a frame's CFAR threshold factor on the sum of the training cells. In white noise, the cells' covariance is the
 * frame's ambiguity function.
 */
function createFactor(memory: Memory, { sent, size }: Grid, window: Window, pfa: number) {
  const [across, up] = reachOf(window);
  const [delays, dopplers] = [
    { first: -2 * across, count: 4 * across + 1 },
    { first: 0, count: 2 * up + 1 },
  ];
  const correlator = createCorrelator(memory, { sent, received: sent, size, oversampling: 1, delays, dopplers });
  const bins = [{ l: 0, f: 0 }, ...trainingBins(window)];
  const { re, im, factor } = createThreshold(bins.length);
  // R[a][b] = exp(-j2π(fa - fb)·lb/size)·χ(la - lb, fa - fb), or the conjugate of R[b][a], so that no shift is negative.
  const entries = bins.flatMap((row, i) =>
    bins.slice(0, i + 1).map((column, j) => {
      const [a, b, sign] = row.f >= column.f ? [row, column, 1] : [column, row, -1];
      const angle = (-2 * Math.PI * (a.f - b.f) * b.l) / size;
      const cell = (a.f - b.f) * delays.count + a.l - b.l - delays.first;
      return { at: i * bins.length + j, cell, sign, cos: Math.cos(angle), sin: Math.sin(angle) };
    }),
  );
  return (x: Float32Array, energy: number): number => {
    correlator.load(x);
    const chi = correlator.correlate(x);
    for (const { at, cell, sign, cos, sin } of entries) {
      re[at] = (chi[2 * cell] * cos - chi[2 * cell + 1] * sin) / energy;
      im[at] = (sign * (chi[2 * cell] * sin + chi[2 * cell + 1] * cos)) / energy;
    }
    return factor(pfa);
  };
}

/** Cell-averaging CFAR over a grid. The map reaches past the grid, so that cells at its edge have a whole window too. */
export function createCellAveraging(memory: Memory, tested: Grid, window: Window, pfa: number, most: number) {
  const { oversampling } = tested;
  const [across, up] = reachOf(window).map((bins) => Math.max(1, oversampling * bins));
  const widened = ({ first, count }: Span, by: number) => ({ first: first - by, count: count + 2 * by });
  const grid = { ...tested, delays: widened(tested.delays, across), dopplers: widened(tested.dopplers, up) };
  const correlator = createCorrelator(memory, grid);
  const factorOf = createFactor(memory, tested, window, pfa);
  const width = grid.delays.count;
  const power = new Float64Array(width * grid.dopplers.count);
  const training = Int32Array.from(trainingBins(window), ({ l, f }) => oversampling * (f * width + l));
  const cells = Int32Array.from(
    indices(0, tested.dopplers.count).flatMap((f) =>
      indices(0, tested.delays.count).map((l) => (f + up) * width + l + across),
    ),
  );
  // Of two equal neighbours, the first is the peak.
  const neighbours = [1, width - 1, width, width + 1];
  const isPeak = (cell: number) =>
    neighbours.every((by) => power[cell] > power[cell - by] && power[cell] >= power[cell + by]);

  return (x: Float32Array, y: Float32Array): Detections => {
    const [energy, total] = [dot(x, x), dot(y, y)];
    if (energy === 0 || total === 0) return NOTHING;
    const factor = factorOf(x, energy);
    correlator.load(x);
    const map = correlator.correlate(y);
    for (let cell = 0; cell < power.length; cell++) power[cell] = powerAt(map, cell);
    const echoes: Detections["echoes"] = [];
    let alarms = 0;
    for (const cell of cells) {
      let sum = 0;
      for (let i = 0; i < training.length; i++) sum += power[cell + training[i]];
      if (power[cell] <= factor * sum || power[cell] <= ROUNDING * energy * total) continue;
      alarms++;
      if (isPeak(cell)) echoes.push({ ...echoAt(grid, map, cell, energy), snr: (power[cell] * training.length) / sum });
    }
    echoes.sort((a, b) => Math.hypot(b.re, b.im) - Math.hypot(a.re, a.im));
    return { echoes: echoes.slice(0, most), cells: cells.length, alarms, full: echoes.length > most };
  };
}
