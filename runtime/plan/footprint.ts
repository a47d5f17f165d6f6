// The memory that a graph takes beside its wires' buffers.
import { lengthOf } from "../block/ports.ts";
import type { Problem } from "../block/problems.ts";
import { MOST_BUFFER_BYTES } from "./mismatches.ts";
import { type Planned, type Propagation, systemShape } from "./propagate.ts";

/** The total kernel memory of one thread. */
const MOST_TABLE_BYTES = 2 ** 31;

/** A block's `lead` waits at every input that it feeds, in a queue with room for twice as much. */
function queuedBytes({ block, params = {} }: Planned, blocks: Planned[], { outputs }: Propagation): number {
  const items = block.definition.stream.lead?.(params) ?? 0;
  if (items === 0) return 0;
  const fed = blocks
    .flatMap((each) => Object.values(each.block.inputs))
    .filter((source) => source.block === block.name);
  return fed.reduce((sum, { port }) => {
    const shape = outputs.get(block.name)?.[port];
    return shape ? sum + 2 * lengthOf({ ...shape, items }) * (shape.type === "bits" ? 1 : 4) : sum;
  }, 0);
}

/** Counts the numbers in a sized graph's results, and reports the first block that takes its memory past a limit. */
export function footprintOf(blocks: Planned[], wires: Propagation): { numbers: number; problems: Problem[] } {
  let [queued, tables, numbers] = [0, 0, 0];
  for (const planned of blocks) {
    const { block, params = {} } = planned;
    const inputs = wires.inputs.get(block.name) ?? {};
    const own = block.definition.shape.footprint?.(params, { inputs, system: systemShape(planned, wires) });
    queued += queuedBytes(planned, blocks, wires);
    tables += own?.bytes ?? 0;
    numbers += own?.numbers ?? 0;
    const refuse = (excess: string, fix: string) => ({
      numbers,
      problems: [{ message: `${block.name} takes the memory of ${excess}`, fix, places: block.places() }],
    });
    if (queued > MOST_BUFFER_BYTES) return refuse("all delayed items past 1 GiB", "use shorter delays, or fewer");
    if (tables > MOST_TABLE_BYTES)
      return refuse("all blocks' tables past 2 GiB", "use smaller sizes, or fewer such blocks");
  }
  return { numbers, problems: [] };
}
