import { expect, it } from "vitest";
import { pointTable } from "../../../report/data/tables.ts";
import { runGraph } from "../../support/graph.ts";

it("counts an estimate 60 m off as a miss, and a frame's targets once", async () => {
  const blocks = {
    source: { type: "noise_source", count: 256 },
    scene: { type: "target_scene", targets: [{ range: 360 }] },
    believed: { type: "target_scene", targets: [{ range: 300 }] },
    find: { type: "target_estimator", max_range: 1000, max_velocity: 0, targets: 1 },
    errors: { type: "target_errors", range_gate: 1000, velocity_gate: 1e5 },
  };
  const connections = [
    "source -> scene -> find -> errors.found",
    "source -> find.sent",
    "source -> believed",
    "believed.truth -> errors.truth",
  ];
  const results = await runGraph({ blocks, connections }, { frames: 20 });
  const { errors, find } = results.points[0].results;
  expect(errors).toMatchObject({ detection_rate: 0, false_per_frame: 1, range_rmse: expect.closeTo(60, 0) });
  expect(find).toMatchObject({ found: 20, found_per_frame: 1 });
  const { columns, rows } = pointTable(results, results.runs[0]);
  expect(rows[0][columns.indexOf("detections per frame")]).toBe("1");
});
