import type { ProfileRow } from "../../runtime/results/types.ts";
import { scientific } from "../text/numbers.ts";

/** Where the time went, as text, the same for the terminal and the page. */
export function profileTable(profile: ProfileRow[]): { columns: string[]; rows: string[][] } {
  return {
    columns: ["blocks", "seconds", "share of time (%)", "items/s"],
    rows: profile.map((row) => [
      row.blocks.join(" + "),
      row.seconds.toFixed(3),
      (100 * row.share).toFixed(1),
      scientific(row.items_per_second),
    ]),
  };
}
