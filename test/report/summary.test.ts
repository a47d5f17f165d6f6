import { describe, expect, it } from "vitest";
import { summaryText } from "../../report/summary.ts";
import { berResult, berSweep, everyMeasurement, hostileResults, sampleResults, study } from "./samples.ts";

describe("summaryText", () => {
  it("shows each point's BER with its interval or as a bound, and why the point stopped", () => {
    const results = sampleResults([
      { variables: { snr_db: 5 }, frames: 120, stopped_by: "frame_errors", results: { errors: berResult(0.02) } },
      { variables: { snr_db: 20 }, stopped_by: "max_frames", results: { errors: berResult(0) } },
      { variables: { snr_db: 25 }, frames: 0, stopped_by: "skipped" },
    ]);
    expect(summaryText(results, 80).split("\n")).toEqual([
      "A link",
      "",
      "snr_db        BER  BER 95% interval    frames  stopped by",
      "------  ---------  ------------------  ------  ------------",
      "     5    2.00e-2  [1.60e-2, 2.50e-2]     120  frame errors",
      "    20  < 3.00e-6  no errors             1000  max frames",
      "    25          -  -                        0  skipped",
      "",
    ]);
  });

  it("shows the main scalars of the other blocks, and all of a plugin's", () => {
    const [header, , first] = summaryText(everyMeasurement(), 300)
      .split("\n")
      .slice(2)
      .map((line) => line.split(/ {2,}/));
    expect(Object.fromEntries(header.map((name, i) => [name, first[i]]))).toMatchObject({
      "PAPR at CCDF 1e-3 (dB)": "9.00",
      "SIR (dB)": "20.33",
      "EVM (%)": "50.00",
      "spectral efficiency (bit/s/Hz)": "1.067",
      "mine power": "0",
      "mine nested.note": "fine",
    });
  });

  it.each([10, 40, 60, 80])("fits %i columns and passes on no control character", (width) => {
    for (const line of summaryText(hostileResults(), width).split("\n")) {
      expect([...line].length).toBeLessThanOrEqual(width);
      expect(line).not.toMatch(/\p{Cc}/u);
    }
  });

  it("gives a study's tables with their prose wrapped, or else its runs", () => {
    const tables = [
      { name: "claims", columns: ["claim", "found"], rows: [["AFBM has a lower PAPR than AFDM does", "3.1"]] },
    ];
    const text = summaryText(study({ afbm: berSweep(), afdm: berSweep() }, { tables }), 30);
    expect(text).toMatch(/^A study\n\nclaims\n/);
    expect(summaryText(study({ afbm: berSweep(), afdm: berSweep() }), 80)).toMatch(/^AFBM\n.*^AFDM\n/ms);
    expect(text).toContain("AFBM has a lower PAPR      3.1\nthan AFDM does\n");
  });

  it("says when the results are incomplete", () => {
    expect(summaryText({ ...berSweep(), complete: false }, 80)).toMatch(/^A link\nIncomplete results/);
  });
});
