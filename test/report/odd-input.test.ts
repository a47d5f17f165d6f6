import fc from "fast-check";
import { expect, it } from "vitest";
import { curveCsvs, resultsCsv } from "../../report/csv.ts";
import { renderReport } from "../../report/index.ts";
import { summaryText } from "../../report/summary.ts";
import type { JsonObject } from "../../runtime/block/json.ts";
import type { FigureSpec } from "../../runtime/results/types.ts";
import { block, sampleResults } from "./samples.ts";

// A report is drawn after hours of simulation, so no result may make it fail.

const TYPES = ["ber", "papr", "psd", "constellation", "effective_channel", "sir", "my_meter"];
const graph = { groups: [], blocks: TYPES.map((type) => block(type, type, {}, {})) };
const number = fc.constantFrom(0, 1, -1, 0.5, 0.1 + 0.2, 0.3, 1e-12, 1e-300, -120, 1e15, 1e300);
const list = fc.array(number, { maxLength: 3 });
const result: fc.Arbitrary<JsonObject> = fc.record(
  {
    ...{ ber: number, ber_low: number, ber_high: number, sir_db: number, evm_percent: number },
    ...{ frequency: list, re: list, im: list, db: fc.oneof(list, fc.array(list, { maxLength: 3 })) },
    ccdf: fc.record({ db: list, probability: list, low: list, high: list }),
    diagonals: fc.array(fc.record({ offset: fc.integer({ min: -2, max: 2 }), share: number }), { maxLength: 2 }),
  },
  { requiredKeys: [] },
);
const points = fc.array(fc.tuple(fc.oneof(number, number, fc.constant("text")), result), {
  minLength: 1,
  maxLength: 3,
});
const axis = fc.record({ min: number, max: number, log: fc.boolean() }, { requiredKeys: [] });

it("draws extreme, empty and ragged results on any axes", { timeout: 60_000 }, async () => {
  const property = fc.asyncProperty(points, fc.option(fc.record({ x: axis, y: axis })), async (values, axes) => {
    const results = sampleResults(
      values.map(([x, each]) => ({
        graph,
        variables: { x },
        results: Object.fromEntries(TYPES.map((type) => [type, each])),
      })),
    );
    const kinds = ["ber", "papr", "psd", "curve"] as const;
    if (axes)
      results.figures = kinds.map(
        (kind): FigureSpec => ({ name: kind, kind, field: "sir_db", series: [{ run: "link" }], ...axes }),
      );
    const page = (await renderReport(results)).get("report.html")?.replace(/base64,[^"]+|<script>.*/gs, "");
    expect(page?.match(/.{0,60}(NaN|Infinity|undefined)/)?.[0]).toBeUndefined();
    expect(
      [
        summaryText(results, 80),
        resultsCsv(results),
        ...[...curveCsvs(results).values()].flatMap((lines) => [...lines]),
      ].join(),
    ).not.toContain("undefined");
  });
  await fc.assert(property, { seed: 1, numRuns: 60, endOnFailure: true });
});
