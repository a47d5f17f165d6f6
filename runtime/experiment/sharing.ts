import type { WireShape } from "../block/graph.ts";
import { lengthOf } from "../block/ports.ts";
import type { PointRun } from "./point-run.ts";
import type { Entry } from "./sweep-run.ts";

const LEAST_FRAMES = 16;
const MOST_FRAMES = 256;
/** The most array elements that a batch, or a task, carries to and from files. */
export const MOST_STREAMED = 2 ** 19;

/**
 * The frames in the batch that begins at frame `start`. Sums are rounded batch by batch and stop rules
 * look only between batches, so this depends on nothing that may differ between two runs of a
 * point, nor on which other blocks its graph has, unless they stream a great deal.
 */
export function batchFrames(start: number, streams: WireShape[]): number {
  const grown = Math.min(MOST_FRAMES, Math.max(LEAST_FRAMES, powerOfTwoBelow(start / 16)));
  return Math.min(grown, powerOfTwoBelow(MOST_STREAMED / Math.max(1, streamedPerFrame(streams))));
}

export function streamedPerFrame(streams: WireShape[]): number {
  return streams.reduce((sum, shape) => sum + lengthOf(shape), 0);
}

function powerOfTwoBelow(value: number): number {
  return 2 ** (31 - Math.clz32(Math.min(2 ** 30, Math.max(1, value))));
}

// Guesses at whether more threads would pay. They affect only the time that a run takes.

/** The approximate time per item of the simplest blocks. */
const SECONDS_AN_ITEM = 1e-9;
/** The time to send one array element to another thread. */
const SECONDS_A_COPY = 4e-9;
/** Until then the code is still being compiled, and looks slower than it is. */
const WARM_UP_SECONDS = 0.2;

/** A low estimate, before any frame has run, of the work that could be shared. */
export function leastSeconds(entries: Entry[]): number {
  const itemsOf = ({ spec }: PointRun) =>
    spec.graph.blocks.flatMap(({ outputs }) => Object.values(outputs)).reduce((sum, { items }) => sum + items, 0);
  const items = entries.reduce(
    (sum, { point }) => sum + (point.stateful ? 0 : point.certainFrames * itemsOf(point)),
    0,
  );
  return items * SECONDS_AN_ITEM;
}

/** Says, this far into a run, whether some point's frames cost more to work on than to send to a thread. */
export function sharingJudge(entries: Entry[]): (seconds: number) => boolean {
  const bestPace = new Map<PointRun, number>();
  const gains = (point: PointRun, seconds: number) => {
    if (point.streamed === 0) return true;
    if (point.secondsPerFrame === undefined) return false;
    const pace = Math.min(point.secondsPerFrame, bestPace.get(point) ?? Infinity);
    bestPace.set(point, pace);
    return seconds > WARM_UP_SECONDS && pace > point.streamed * SECONDS_A_COPY;
  };
  return (seconds) => entries.some(({ point }) => !point.reason && gains(point, seconds));
}
