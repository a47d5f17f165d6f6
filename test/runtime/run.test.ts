import { firstValueFrom, lastValueFrom, toArray } from "rxjs";
import { describe, expect, it } from "vitest";
import { defineBlock } from "../../runtime/block/define.ts";
import { runExperiment } from "../../runtime/experiment/run-experiment.ts";
import { waitFor } from "../support/cli.ts";
import { loadGraph, runGraph } from "../support/graph.ts";
import { smallLink } from "../support/links.ts";

const errorsOf = async (document, options) => (await runGraph(document, options)).points[0].results.errors;

describe("randomness", () => {
  it("repeats with the seed, and changes with it", async () => {
    const [a, b, c] = await Promise.all([1, 1, 2].map((seed) => errorsOf(smallLink(), { seed })));
    expect(b).toEqual(a);
    expect(c.bit_errors).not.toBe(a.bit_errors);
  });

  it("is not disturbed by other blocks, nor is the point where a run stops", async () => {
    const stop = { bit_errors: 5000 };
    const extra = { first: { type: "awgn", snr_db: 0 }, peaks: { type: "papr" } };
    const crowded = smallLink({ stop, extra, wires: ["map -> first -> peaks"] });
    crowded.blocks = { first: extra.first, ...crowded.blocks };
    expect(await errorsOf(crowded)).toEqual(await errorsOf(smallLink({ stop })));
  });
});

describe("a run as an Observable", () => {
  it("gives progress, each point of every combination, and then the results", async () => {
    const sweep = { tag: ["a", "b"], snr_db: { from: 0, to: 4, step: 2 } };
    const experiment = await loadGraph(smallLink({ variables: { snr_db: 0, tag: "a" }, sweep }), { frames: 50 });
    const events = await lastValueFrom(runExperiment(experiment).pipe(toArray()));
    const { results } = events.at(-1);
    expect(results.points.map(({ variables }) => `${variables.tag}${variables.snr_db}`).join()).toBe(
      "a0,a2,a4,b0,b2,b4",
    );
    expect(results.points.every(({ frames, stopped_by }) => frames === 50 && stopped_by === "frames")).toBe(true);
    expect(events.filter(({ type }) => type === "point").map(({ point }) => point)).toEqual(results.points);
    expect(events[0]).toMatchObject({ type: "progress", points: 6, pointsDone: 0 });
  });

  it("is cancelled by unsubscribing, which closes its writers", async () => {
    const calls = [];
    const note = (call) => async () => void calls.push(call);
    const writer = defineBlock({
      name: "endless",
      summary: "Notes how it ends.",
      inputs: { in: "any" },
      writer: async () => ({ write: async () => {}, commit: note("commit"), close: note("close") }),
    });
    const document = { blocks: { bits: { type: "random_bits" }, sink: { type: "endless" } } };
    await firstValueFrom(runExperiment(await loadGraph(document, { blocks: [writer], frames: 1e12 })));
    await waitFor(() => calls.length > 0);
    expect(calls).toEqual(["close"]);
  });

  it("gives what it has when its signal aborts", async () => {
    const controller = new AbortController();
    const events = [];
    await runExperiment(await loadGraph(smallLink(), { frames: 1e12 }), controller).forEach((event) => {
      if (event.current?.frames > 0) controller.abort();
      events.push(event);
    });
    const { results } = events.at(-1);
    const [{ frames, stopped_by, results: measured }] = results.points;
    expect([results.complete, stopped_by]).toEqual([false, "unfinished"]);
    expect(frames).toBeGreaterThan(0);
    expect(measured.errors.bits).toBe(128 * frames);
  });
});
