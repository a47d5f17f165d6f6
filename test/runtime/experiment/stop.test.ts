import { describe, expect, it } from "vitest";
import { runGraph } from "../../support/graph.ts";
import { smallLink } from "../../support/links.ts";

const pointWith = async (stop, set) => (await runGraph(smallLink({ stop }), { set })).points[0];

/** The same frames, up to the batch before the one at which `point` stopped. Batches are 16 frames at first. */
const batchBefore = async (point) => (await pointWith({ frames: point.frames - 16 })).results.errors;

describe("a point stops at the first batch that", () => {
  it.each([
    ["frame_errors", 100],
    ["bit_errors", 500],
  ])("reaches its %s", async (rule, target) => {
    const point = await pointWith({ [rule]: target });
    expect(point.stopped_by).toBe(rule);
    expect(point.results.errors[rule]).toBeGreaterThanOrEqual(target);
    expect((await batchBefore(point))[rule]).toBeLessThan(target);
  });

  it("makes its interval narrow enough", async () => {
    const width = ({ ber, ber_low, ber_high }) => (ber_high - ber_low) / ber;
    const point = await pointWith({ relative_width: 0.2 });
    expect(point.stopped_by).toBe("relative_width");
    expect(width(point.results.errors)).toBeLessThanOrEqual(0.2);
    expect(width(await batchBefore(point))).toBeGreaterThan(0.2);
  });

  it("has min_frames too", async () => {
    expect(await pointWith({ frame_errors: 1, min_frames: 100 })).toMatchObject({
      frames: 112,
      stopped_by: "frame_errors",
    });
  });
});

it("stops at max_frames exactly, and gives an upper bound if there were no errors", async () => {
  const point = await pointWith({ frame_errors: 1, relative_width: 0.5, max_frames: 333 }, { snr_db: 30 });
  expect(point).toMatchObject({ frames: 333, stopped_by: "max_frames", results: { errors: { ber: 0, ber_low: 0 } } });
  expect(point.results.errors.ber_high).toBeCloseTo(1 - 0.025 ** (1 / 333), 6);
});

it("waits for every block that counts errors", async () => {
  const extra = { clean: { type: "awgn", snr_db: 10 }, slice: { type: "qam_demap" }, rare: { type: "ber" } };
  const wires = ["map -> clean -> slice -> rare.received", "bits -> rare.sent"];
  const { points } = await runGraph(smallLink({ extra, wires, stop: { frame_errors: 50 } }));
  expect(points[0].results.rare.frame_errors).toBeGreaterThanOrEqual(50);
});

describe("skip_below", () => {
  const reasons = async (stop, levels) => {
    const document = smallLink({ variables: { offset: 0, level: 0, snr_db: "$level + $offset" }, stop });
    const { points } = await runGraph({ ...document, sweep: { offset: [0, -4], level: levels } });
    return points.map(({ stopped_by }) => stopped_by[0]).join("");
  };

  // QPSK's BER is 2.3e-2 at 6 dB, and 7.8e-4 at 10 dB.
  it("leaves out the rest of each curve by itself", async () => {
    expect(await reasons({ frames: 200, skip_below: 5e-3 }, [6, 10, 14, 18])).toBe("ffssfffs");
  });

  it("does not take a point with no errors for one under the target", async () => {
    expect(await reasons({ frames: 20, skip_below: 1e-4 }, [30, 31])).toBe("ffff");
  });
});
