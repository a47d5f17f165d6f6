import type { Finding, Surroundings } from "../../runtime/block/define.ts";

/** For a measurement that is taken in each frame, and so depends on where a stream was cut. */
export function reviewFrameLength(
  measured: string,
  items: number,
  { framing, unsizedSource }: Pick<Surroundings, "framing" | "unsizedSource">,
): Finding | false {
  return (
    framing !== "bursts" &&
    unsizedSource !== undefined && {
      message: `${measured} depends on the frame's length, and its input is a stream that happens to be cut every ${items} samples`,
      fix: `give "${unsizedSource}" the count that you mean to measure over`,
      warning: true,
    }
  );
}
