import type { Findings } from "../../runtime/block/define.ts";

/** A channel's tail is short. One as long as the burst is more likely a second burst, which would be lost. */
export function reviewTail(items: number, used: number): Findings {
  return [
    items >= 2 * used && {
      message: `only the first ${used} of each frame's ${items} samples are used, and the rest is ignored as a tail`,
      fix: "give the receiver the transmitter's sizes, and one burst in each frame",
      param: "slots",
      warning: true,
    },
  ];
}
