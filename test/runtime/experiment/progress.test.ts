import { expect, it, vi } from "vitest";
import { progressMeter } from "../../../runtime/experiment/progress.ts";
import { entriesOf } from "../../../runtime/experiment/sweep-run.ts";
import { taskRunner } from "../../../runtime/experiment/task.ts";
import { loadGraph } from "../../support/graph.ts";
import { smallLink } from "../../support/links.ts";

/** The progress after each of 21 points, on a clock by which a frame takes 1 ms and a point `setUp` seconds more. */
async function progressOf(stop, setUp) {
  const experiment = await loadGraph(smallLink({ sweep: { snr_db: { from: -10, to: 10, step: 1 } }, stop }));
  const [entries, runner] = [entriesOf(experiment), taskRunner(experiment.registry)];
  let seconds = 0;
  vi.spyOn(performance, "now").mockImplementation(() => 1000 * seconds);
  const measure = progressMeter(entries);
  const seen = [];
  for (const { point } of entries) {
    seconds += setUp;
    await point.start(new AbortController().signal, () => {});
    while (!point.reason) {
      const batches = await point.nextBatches(1);
      const result = await runner.run({ graph: point.graphText, seed: 1, profile: false, batches });
      result.seconds = batches[0].frames / 1000;
      seconds += result.seconds;
      await point.accept(batches, result, () => {});
    }
    seen.push({ ...measure(1), at: seconds });
  }
  runner.release();
  return seen.map((progress) => ({ ...progress, trulyLeft: seconds - progress.at }));
}

it.each([
  { frames: 1 },
  { frame_errors: 5, max_frames: 200 },
  { bit_errors: 5, min_frames: 100, max_frames: 200 },
  { relative_width: 0.5, max_frames: 200 },
])("is never ahead of the points that are done, with stop %j and a slow set-up", async (stop) => {
  const seen = await progressOf(stop, 10);
  for (const [i, { share }] of seen.entries()) expect(share).toBeLessThanOrEqual((i + 1) / 21);
  expect(seen[10].share).toBeGreaterThan(0.45);
  expect(seen[1].secondsLeft / seen[1].trulyLeft).toBeCloseTo(1, 1);
  expect(seen[20].share).toBe(1);
});

it("counts min_frames for the points that have not begun", async () => {
  const [first] = await progressOf({ bit_errors: 1, min_frames: 64, max_frames: 64 }, 0);
  expect(first.secondsLeft).toBeCloseTo(20 * 0.064);
});
