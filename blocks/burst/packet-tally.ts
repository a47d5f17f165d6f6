// What packet_decode counts, and how it tells the user.
import { OVERHEAD_BITS } from "../../dsp/burst/packet.ts";
import { MOST_LISTED } from "./params.ts";

export type Tally = {
  packets: number;
  damaged: number;
  lost: number;
  ignored: number;
  first_lost: number[];
  ended: boolean;
};

export const emptyTally = (): Tally => ({ packets: 0, damaged: 0, lost: 0, ignored: 0, first_lost: [], ended: false });

export const mergeTallies = (earlier: Tally, later: Tally): Tally => ({
  packets: earlier.packets + later.packets,
  damaged: earlier.damaged + later.damaged,
  lost: earlier.lost + later.lost,
  ignored: earlier.ignored + later.ignored,
  first_lost: [...earlier.first_lost, ...later.first_lost].slice(0, MOST_LISTED),
  ended: earlier.ended || later.ended,
});

export const TALLY_FIELDS = {
  packets: "The number of good packets whose payload was output.",
  damaged: "The number of packets that failed the CRC.",
  lost: "The number of packets replaced by zeros, because they were damaged or never arrived.",
  ignored:
    "The number of good packets discarded as duplicates, as out of order, as following the last packet, or as part of another payload.",
  first_lost: `The sequence numbers of the first ${MOST_LISTED} lost packets.`,
  ended: "Whether the last packet arrived. If not, more packets are missing than `lost` counts.",
  complete: "Whether the output is the whole payload.",
};

/** Why the output is not the whole payload, if it is not. */
export function shortfall({ packets, damaged, lost, first_lost, ended }: Tally, bits: number): string | undefined {
  if (packets === 0) {
    return damaged === 0 ? "no packet came" : `no good packet came, and ${damaged} failed the checksum`;
  }
  const numbers = `${lost === 1 ? "number" : "numbers"} ${first_lost.join(", ")}${lost > MOST_LISTED ? " …" : ""}`;
  const causes = [
    lost > 0 && `lacks ${lost} of ${lost + packets} packets of ${(bits - OVERHEAD_BITS) / 8} bytes (${numbers})`,
    !ended && `has no end: nothing good came after packet ${lost + packets - 1}`,
  ].filter(Boolean);
  return causes.length > 0 ? `the payload ${causes.join(", and ")}` : undefined;
}
