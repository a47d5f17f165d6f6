import { eachBalancedFrame } from "../../../dsp/mapping/balanced-bits.ts";
import { dot } from "../../../dsp/vector.ts";
import type { TransmitterCopy } from "../../../runtime/block/instance.ts";

/** The relative standard error to reach: 0.003 dB. */
const TOLERANCE = 7e-4;
/** If two rounds of balanced frames agree to this relative error, the mean is exact up to rounding. */
const ROUNDING = 1e-6;
/** A round of balanced frames has 2^10 frames or more, and is used if it has at most 2^23 samples. */
const [LEAST_ORDER, BALANCED_SAMPLES] = [10, 2 ** 23];
const RANDOM_FRAMES = 32;
/** Averaging stops at these limits, even if the tolerance has not been reached. */
const [MOST_FRAMES, MOST_SAMPLES] = [2 ** 18, 2 ** 26];

/**
 * The mean energy of a frame. Where the signal is affine in the bits its energy is quadratic in them, and one round of
 * balanced frames gives the mean exactly. For any other signal they are about as good as random frames, or better.
 */
export function frameEnergy({ bits, samples, send, random }: TransmitterCopy): number {
  const order = Math.max(LEAST_ORDER, 32 - Math.clz32(bits.length));
  const balanced = 2 ** order * samples <= BALANCED_SAMPLES;
  let [frames, sum, squares] = [0, 0, 0];
  const lengths = { sum: 0, squares: 0, byEnergy: 0, least: Infinity, most: 0 };
  function add(): void {
    const signal = send();
    const energy = dot(signal, signal);
    frames++;
    sum += energy;
    squares += energy * energy;
    lengths.sum += signal.length;
    lengths.squares += signal.length ** 2;
    lengths.byEnergy += signal.length * energy;
    lengths.least = Math.min(lengths.least, signal.length);
    lengths.most = Math.max(lengths.most, signal.length);
  }
  /**
   * Frame lengths can vary, as by one packet, but later frames compensate. So only the variation in power counts as
   * random error.
   */
  function isPrecise(): boolean {
    const power = sum / lengths.sum || 0;
    const scatter = squares - 2 * power * lengths.byEnergy + power ** 2 * lengths.squares;
    return scatter <= (TOLERANCE * sum) ** 2 && lengths.most - lengths.least <= TOLERANCE * lengths.sum;
  }
  function addRandomFrames(): void {
    for (let i = 0; i < RANDOM_FRAMES; i++) {
      random.bits(bits);
      add();
    }
  }
  for (let round = 1, previous = 0; ; round++) {
    if (balanced) eachBalancedFrame(bits, order, random, add);
    else addRandomFrames();
    const mean = sum / frames;
    const exact = balanced && round === 2 && Math.abs(mean - previous) <= ROUNDING * mean;
    if (isPrecise() || exact || frames >= MOST_FRAMES || !(frames * samples < MOST_SAMPLES && mean < Infinity))
      return mean;
    previous = mean;
  }
}
