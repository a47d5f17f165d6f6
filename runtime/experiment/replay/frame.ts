import { ADVICE } from "../../advice.ts";
import type { Registry } from "../../block/define.ts";
import { type Graph, type ItemType, portName } from "../../block/graph.ts";
import { keepsState } from "../../block/groups.ts";
import type { Samples } from "../../block/ports.ts";
import { InputError } from "../../block/problems.ts";
import type { Point } from "../../results/types.ts";
import { definitionOf } from "../../schedule/create.ts";
import { paceOf } from "../../schedule/pace.ts";
import { measurementsOf } from "../measurements.ts";
import { edgesOf, openStreams, type Streams } from "../outside-streams.ts";
import { createScheduler } from "../scheduler.ts";

export interface ReplayedWire {
  /** The output that drives it, as a connection would name it. */
  wire: string;
  type: ItemType;
  items: number;
  samples: Samples;
}

export interface ReplayedFrame {
  /** In firing order. */
  wires: ReplayedWire[];
  /** What the measuring blocks make of this frame alone. */
  results: Point["results"];
  warnings: string[];
}

export function isStateful(graph: Graph, registry: Registry): boolean {
  return graph.blocks.some((block) => keepsState(definitionOf(registry, block), block.params));
}

/** Runs one frame, after all the earlier ones if a block keeps state. No writer is opened. */
export async function replayFrame(
  graph: Graph,
  registry: Registry,
  seed: number,
  frame: number,
): Promise<ReplayedFrame> {
  if (paceOf(graph, registry).queued) {
    throw new InputError(
      "this flowgraph has a varying count, a delay or tags, so its wires share no frame to replay",
      ADVICE.noReplay,
    );
  }
  const first = isStateful(graph, registry) ? 0 : frame;
  const readers = edgesOf(graph, registry).filter(({ reader }) => reader);
  const scheduler = createScheduler(graph, registry, { seed });
  const heard = new Set<string>();
  let streams: Streams | undefined;
  try {
    streams = await openStreams(readers, first, (message) => heard.add(message));
    if (frame >= streams.frames) throw pastTheEnd(frame, streams.frames);
    for (let next = first; ; next++) {
      const { chunks, frames } = await streams.read(1);
      if (frames === 0) throw pastTheEnd(frame);
      if (next < frame) {
        scheduler.runFrame(next, chunks, 0);
        scheduler.collect();
        continue;
      }
      const wires = scheduler.traceFrame(frame, chunks, 0).map((wire) => ({
        wire: portName(wire),
        type: wire.type,
        items: wire.items,
        samples: wire.samples.slice(),
      }));
      const { measured, warnings } = scheduler.collect();
      return { wires, results: measurementsOf(graph, registry).results(measured), warnings: [...heard, ...warnings] };
    }
  } finally {
    scheduler.release();
    await streams?.close();
  }
}

function pastTheEnd(frame: number, frames = 0): InputError {
  return new InputError(
    `the input ends before frame ${frame}`,
    frames > 0 ? `choose a frame from 0 to ${frames - 1}` : undefined,
  );
}
