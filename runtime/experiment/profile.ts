import type { ProfileRow } from "../results/types.ts";
import type { StepTime } from "../schedule/engine.ts";

/** Sums the steps' times over batches, points and workers. */
export function profileTotals() {
  const totals = new Map<string, StepTime>();
  return {
    add(times: StepTime[]): void {
      for (const { blocks, seconds, items } of times) {
        const sum = totals.get(blocks.join()) ?? { blocks, seconds: 0, items: 0 };
        totals.set(blocks.join(), { blocks, seconds: sum.seconds + seconds, items: sum.items + items });
      }
    },
    /** The slowest first. */
    rows(): ProfileRow[] {
      const steps = [...totals.values()].filter(({ seconds }) => seconds > 0);
      const all = steps.reduce((sum, { seconds }) => sum + seconds, 0);
      return steps
        .map(({ blocks, seconds, items }) => ({
          blocks,
          seconds,
          share: seconds / all,
          items_per_second: items / seconds,
        }))
        .sort((a, b) => b.seconds - a.seconds);
    },
  };
}
