import { BUILT_IN } from "../host/built-in.ts";
import { nodeHost } from "../host/node-host.ts";
import { loadExperiment } from "../runtime/experiment/prepare.ts";
import { createScheduler } from "../runtime/experiment/scheduler.ts";
import { type Benchmark, graph, LINK, ratio, run, settings } from "./measure.ts";
import { CHECK } from "./speed.ts";

type Sizes = Record<string, number>;

const TENFOLD: Record<string, Sizes> = { "L, P, N": { L: 1280, P: 1920, N: 2560 }, K: { K: 80 } };
const LARGE = { L: 2048, P: 3072, N: 4096 };

function microsecondsAFrame(job: string[], sizes: Sizes, frames: number): () => number {
  return () => (1e6 * JSON.parse(run([...job, ...settings(sizes)], frames, 1).stdout).timing.seconds) / frames;
}

/** Every buffer and table of the link, once a frame has run. */
async function kilobytes(sizes: Sizes): Promise<number> {
  const set = { snr_db: 15, ...sizes };
  const { runs, registry } = await loadExperiment("afbm_link", { host: nodeHost, registry: BUILT_IN, set });
  const scheduler = createScheduler(runs[0].points[0].graph, registry, { seed: 1 });
  scheduler.runFrame(0, {}, 0);
  const { bytes } = scheduler;
  scheduler.release();
  return bytes / 1000;
}

async function tenfold([what, sizes]: [string, Sizes]): Promise<Benchmark[]> {
  const time = (name: string, job: string[], frames: number, channel: Sizes = {}): Benchmark => ({
    name: `growth: time a frame of ${name}, at ten times ${what}`,
    needs: "≤ 14",
    measure: () =>
      ratio(microsecondsAFrame(job, { ...sizes, ...channel }, frames / 10), microsecondsAFrame(job, {}, frames), "µs"),
  });
  const [large, small] = [await kilobytes(sizes), await kilobytes({})];
  return [
    time("the transmitter", [graph("papr")], 500_000),
    // With its delays left at 16 samples, a longer symbol meets deeper fades, which cost more iterations.
    ...(sizes.N
      ? [
          time("the link, its delays ten times too", LINK, 30_000, { max_delay: 160 }),
          time("the link, its delays unchanged", LINK, 30_000),
        ]
      : [time("the link", LINK, 30_000)]),
    {
      name: `growth: buffers of the link, at ten times ${what}`,
      needs: "≤ 12",
      measure: () =>
        ratio(
          () => large,
          () => small,
          "kB",
          1,
        ),
    },
  ];
}

export async function growth(): Promise<Benchmark[]> {
  const planning: Benchmark = {
    name: "growth: a whole run of one frame at L = 2048, P = 3072, N = 4096, against check afbm_link",
    needs: "≤ 10",
    measure: () => ratio(() => 1000 * run([...LINK, ...settings(LARGE)], 1, 1).seconds, CHECK, "ms"),
  };
  const [first, second] = Object.entries(TENFOLD);
  return [...(await tenfold(first)), ...(await tenfold(second)), planning];
}
