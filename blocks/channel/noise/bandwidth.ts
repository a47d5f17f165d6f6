import { powerOfTwoFrom } from "../../../dsp/rows/fft-plan.ts";
import { occupiedBand } from "../../../dsp/spectrum/band-power.ts";
import type { TransmitterCopy } from "../../../runtime/block/instance.ts";
import { periodogram } from "../../measure/spectrum/periodogram.ts";

const SHARE = 0.99;
/** A longer frame is transformed in pieces of this many samples. */
const LONGEST_PIECE = 2 ** 15;
const LEAST_BINS = 256;
const LEAST_FRAMES = 8;
/** Frames times bins: enough to place the band's edges to about 0.1% of its width. */
const EFFORT = 2 ** 18;

/** The 99% occupied bandwidth in cycles/sample, divided by 0.99 so that a flat spectrum gives its full width. */
export function bandwidth({ bits, samples, send, random, memory }: TransmitterCopy): number {
  const piece = Math.min(samples, LONGEST_PIECE);
  // With no padding, the bins could all fall on the nulls between a burst's sidelobes.
  const bins = powerOfTwoFrom(Math.max(LEAST_BINS, 2 * piece));
  const { add, take } = periodogram(memory, piece, bins, "none");
  for (let frame = 0; frame < Math.max(LEAST_FRAMES, EFFORT / bins); frame++) {
    random.bits(bits);
    const signal = send();
    for (let at = 0; at < signal.length; at += 2 * piece) add(signal.subarray(at, at + 2 * piece));
  }
  return Math.min(1, occupiedBand(take(), SHARE) / SHARE);
}
