import type { Cell, Inlet } from "./cell.ts";

/** Far more than a filter or a usual delay holds back, and little memory. */
const BACKLOG = 2 ** 20;

function isFull({ queue, shape }: Inlet): boolean {
  return queue.items >= Math.max(BACKLOG, 2 * shape.items);
}

/**
 * Gives a test of whether a source's items would only pile up, because every path from it leads into a full queue. That
 * happens to noise that is added behind a long `skip`. A block waits only for inputs that are not full, so one source
 * always fails the test, and a run cannot stall.
 */
export function aheadTest(cells: Cell[]): (source: Cell) => boolean {
  const inlets = cells.flatMap((cell) => Object.values(cell.inlets).map((inlet) => ({ cell, inlet })));
  const byQueue = new Map(inlets.map((taker) => [taker.inlet.queue, taker]));
  return (source) => {
    if (!inlets.some(({ inlet }) => isFull(inlet))) return false;
    const reached = new Set([source]);
    for (const { outlets } of reached) {
      const takers = Object.values(outlets).flatMap(({ takers }) => takers.flatMap((each) => byQueue.get(each) ?? []));
      if (takers.length === 0) return false;
      for (const { cell, inlet } of takers) if (!cell.finished && !isFull(inlet)) reached.add(cell);
    }
    return true;
  };
}
