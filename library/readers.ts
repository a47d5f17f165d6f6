import type { Observable } from "rxjs";
import type { ItemType } from "../runtime/block/graph.ts";
import { widthOf } from "../runtime/block/ports.ts";
import type { Reader } from "../runtime/block/reader-writer.ts";
import { rxjs } from "./lazy.ts";
import { sampleQueue, samplesOf } from "./samples.ts";

/** Asks for a piece only when the graph lacks samples, so it holds at most a frame and a piece. */
export function pullingReader(iterator: Iterator<unknown> | AsyncIterator<unknown>, type: ItemType): Reader {
  const queue = sampleQueue(type);
  let [ended, asking] = [false, false];
  return {
    async read(items) {
      while (!ended && queue.length < items * widthOf(type)) {
        asking = true;
        const { done, value } = await iterator.next();
        asking = false;
        if (done) ended = true;
        else queue.push(samplesOf(value, type));
      }
      return queue.take(items * widthOf(type));
    },
    async close() {
      if (ended) return;
      ended = true;
      const returning = Promise.resolve(iterator.return?.()).catch(() => {});
      // A generator returns only after its pending piece, which may never come.
      if (!asking) await returning;
    },
  };
}

export interface Bound {
  buffer: number;
  /** Without it, items that do not fit fail the run. */
  drop?(items: number): void;
}

/** Subscribes at once. The whole frames that came before a failure are still read. */
export function pushedReader(input: Observable<unknown>, type: ItemType, { buffer, drop }: Bound): Reader {
  const [queue, width] = [sampleQueue(type), widthOf(type)];
  let ending: { failed: boolean; error?: unknown } | undefined;
  let wake = () => {};

  function accept(piece: unknown): void {
    const samples = samplesOf(piece, type);
    const room = buffer * width - queue.length;
    const excess = (samples.length - room) / width;
    queue.push(excess > 0 ? samples.slice(0, room) : samples);
    wake();
    if (excess <= 0) return;
    if (drop) drop(excess);
    else {
      throw new RangeError(
        `its Observable overflowed the buffer of ${buffer} items by ${excess}; raise buffer, set overflow to "drop", or give an iterable, which waits for the graph`,
      );
    }
  }

  function end(how: typeof ending): void {
    ending ??= how;
    wake();
  }

  // An operator that throws also stops an Observable that is still emitting inside `subscribe`.
  const { from, map } = rxjs();
  const subscription = from(input)
    .pipe(map(accept))
    .subscribe({ error: (error) => end({ failed: true, error }), complete: () => end({ failed: false }) });
  return {
    async read(items) {
      if (items > buffer) throw new RangeError(`a frame of ${items} items does not fit in its buffer of ${buffer}`);
      while (queue.length < items * width) {
        if (ending?.failed) throw ending.error;
        if (ending) break;
        await new Promise<void>((resolve) => {
          wake = resolve;
        });
      }
      return queue.take(items * width);
    },
    async close() {
      subscription.unsubscribe();
      end({ failed: false });
    },
  };
}
