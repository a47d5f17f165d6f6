import { concat, defer, finalize, NEVER, of, repeat, Subject, takeWhile, throwError } from "rxjs";
import { expect, it } from "vitest";
import { iterateGraph, observeGraph, runGraph, sampleSource } from "../../library/index.ts";
import { waitFor } from "../support/cli.ts";

const real = (input, options) => ({
  blocks: { source: { type: sampleSource(input, { type: "real", ...options }), count: 2 } },
});
const OPTIONS = { samples: "source" };

async function drain(graph, options = OPTIONS) {
  const seen = { samples: [], offsets: [] };
  await observeGraph(graph, options)
    .forEach((event) => {
      if (event.type === "results") seen.results = event.results;
      if (event.type !== "samples") return;
      seen.samples.push(...event.samples);
      seen.offsets.push(event.offset);
    })
    .catch((error) => {
      seen.error = error;
    });
  return seen;
}

it("loses nothing that a Subject emits while the graph loads, even in an array that is used again", async () => {
  const [subject, piece] = [new Subject(), Float32Array.of(1, 2, 3)];
  const running = drain(real(subject));
  subject.next(piece);
  subject.next(piece.fill(4).subarray(1));
  subject.complete();
  const { samples, offsets, results } = await running;
  expect(samples).toEqual([1, 2, 3, 4, 4]);
  expect(offsets).toEqual([0, 2, 4]);
  expect(results.points[0].stopped_by).toBe("end_of_input");
});

it("takes several sources, gives several outputs, and drains a delay", async () => {
  const graph = {
    blocks: {
      a: { type: sampleSource([[1, 1, 2, 2]]), count: 1 },
      b: { type: sampleSource(of([10, 0], [], [20, 0])), count: 1 },
      sum: { type: "add" },
      late: { type: "delay", items: 1 },
    },
    connections: ["a -> sum", "b -> sum.other", "sum -> late"],
  };
  const got = { sum: [], "late.out": [] };
  for await (const event of iterateGraph(graph, { samples: Object.keys(got) }))
    if (event.type === "samples") got[event.output].push(...event.samples);
  expect(got).toEqual({ sum: [11, 1, 22, 2], "late.out": [0, 0, 11, 1, 22, 2] });
});

it("fails when an endless Observable overflows, or drops and counts", async () => {
  const { samples, error } = await drain(real(of([1, 2, 3]).pipe(repeat()), { buffer: 4 }));
  expect(error.message).toMatch(/block source .*overflowed the buffer of 4 items by 2/);
  expect(samples).toEqual([1, 2, 3, 1]);
  const dropped = [];
  const options = { buffer: 4, overflow: "drop", onDrop: (items) => dropped.push(items) };
  expect((await drain(real(of([1, 2, 3], [4, 5], [6, 7]), options))).samples).toEqual([1, 2, 3, 4]);
  expect(dropped).toEqual([1, 2]);
  expect((await drain(real(NEVER, { buffer: 1 }))).error.message).toMatch(/frame of 2 items does not fit/);
});

it("holds an iterable back for a slow loop, and closes it when the loop is left", async () => {
  let [made, taken, closed] = [0, 0, false];
  async function* endless() {
    try {
      for (;;) yield [made++, 0];
    } finally {
      closed = true;
    }
  }
  for await (const event of iterateGraph(real(endless()), OPTIONS)) {
    if (event.type !== "samples") continue;
    await new Promise((resolve) => setTimeout(resolve, 5));
    expect(made).toBe(++taken);
    if (taken === 5) break;
  }
  expect([made, closed]).toEqual([5, true]);
});

it("passes an input's error on, after the frames before it", async () => {
  const cause = new Error("unplugged");
  const failing = concat(
    of([1, 2]),
    throwError(() => cause),
  );
  const { samples, error } = await drain(real(failing));
  expect([samples, error.name, error.cause]).toEqual([[1, 2], "RunError", cause]);
  const loop = async () => {
    for await (const _ of iterateGraph(real([[1, Number.NaN]]), OPTIONS));
  };
  await expect(loop()).rejects.toThrow(/element 1 of the array is NaN/);
});

it("lets go of its input on unsubscribing, on aborting, on an error and at the last frame", async () => {
  let open = 0;
  const input = defer(() => {
    open++;
    return concat(of([1, 2]), NEVER).pipe(finalize(() => open--));
  });
  await observeGraph(real(input), OPTIONS)
    .pipe(takeWhile(({ type }) => type !== "samples"))
    .forEach(() => void expect(open).toBe(1));
  await waitFor(() => open === 0);
  expect((await runGraph(real(input), { signal: AbortSignal.timeout(50) })).complete).toBe(false);
  await expect(runGraph(real(input), { set: { nothing: 1 } })).rejects.toThrow(/unknown variable/);
  expect((await runGraph(real(input), { frames: 1 })).complete).toBe(true);
  expect(open).toBe(0);
});

it("starts a list again for each point, and refuses a spent generator", async () => {
  const swept = (input) => ({ ...real(input), variables: { a: 0 }, sweep: { a: [1, 2] } });
  expect((await runGraph(swept([[1, 2, 3]]))).points.map(({ frames }) => frames)).toEqual([2, 2]);
  await expect(runGraph(swept([[1, 2]].values()))).rejects.toThrow(/used up/);
  expect((await drain(swept([]))).error.message).toMatch(/one point, but the sweep has 2/);
});

it("takes samples from a subgraph of a shipped link, and names an unknown output", async () => {
  const options = { set: { snr_db: 10 }, frames: 2 };
  const { samples, offsets } = await drain("afbm_link", { ...options, samples: "tx" });
  expect(offsets).toEqual([0, samples.length / 4]);
  expect((await drain("afbm_link", { ...options, samples: "txx" })).error.message).toMatch(/^options\.samples: .*txx/);
});
