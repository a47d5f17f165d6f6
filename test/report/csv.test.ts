import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { curveCsvs, resultsCsv } from "../../report/csv.ts";
import { berSweep, HOSTILE, sampleResults, study } from "./samples.ts";

const cellsOf = (csv: string) =>
  csv
    .slice(0, -1)
    .split("\n")
    .map((line) => line.split(","));

describe("resultsCsv", () => {
  it("gives a row to each point and a column to each scalar, with NaN where there is none", () => {
    const results = sampleResults([
      {
        variables: { snr_db: -2.5 },
        results: {
          "link/errors": { ber: 1e-7, error_frames: [1] },
          peaks: { db_at: { "1e-3": 9.1 } },
          mine: { locked: true },
        },
      },
      { variables: { snr_db: 0 }, frames: 0, stopped_by: "skipped" },
    ]);
    expect(resultsCsv(results)).toBe(
      "snr_db,frames,stopped_by,link_errors_ber,peaks_db_at_1e_3,mine_locked\n-2.5,1000,frames,1e-7,9.1,1\n0,0,skipped,NaN,NaN,NaN\n",
    );
  });

  it("leads with the run in a study", () => {
    const csv = resultsCsv(study({ a: sampleResults([{ variables: { P: 192 } }]), b: sampleResults([{}]) }));
    expect(csv).toBe("run,P,frames,stopped_by\na,192,1000,frames\nb,NaN,1000,frames\n");
  });

  it("keeps its own column names when a user's collide with them or each other", () => {
    const results = sampleResults([{ variables: { frames: 3, "2x": 1 }, results: { "a/b": { c: 1 }, a: { b_c: 2 } } }]);
    expect(cellsOf(resultsCsv(results))[0]).toEqual(["frames_2", "x2x", "frames", "stopped_by", "a_b_c", "a_b_c_2"]);
  });

  it.each([
    ["=cmd()", "'=cmd()"],
    ["\t@SUM(A1)", "'@SUM(A1)"],
    ["-2+3", "'-2+3"],
    [",+1", "'+1"],
    ['AFBM, "as printed"', "AFBM 'as printed'"],
    ["50% #1", "50_ _1"],
  ])("writes the text %j as %j", (text, cell) => {
    expect(cellsOf(resultsCsv(sampleResults([{ variables: { name: text } }])))[1][0]).toBe(cell);
  });

  it("stays a plain table with distinct names and values, whatever the text", () => {
    const text = fc.oneof(
      fc.string({ unit: "binary" }),
      fc.string({ unit: fc.constantFrom(...'=+-@,;" \n\rax') }),
      fc.constant(HOSTILE),
    );
    const property = fc.property(fc.uniqueArray(text, { minLength: 2, maxLength: 4 }), (texts) => {
      const points = texts.map((value) => ({
        variables: { [texts[0]]: value },
        results: { [texts[1]]: { [value]: value } },
      }));
      const [header, ...rows] = cellsOf(resultsCsv(sampleResults(points)));
      expect(new Set(header).size).toBe(3 + texts.length);
      for (const name of header) expect(name).toMatch(/^[A-Za-z]\w{0,62}$/);
      expect(new Set(rows.map(([value]) => value)).size).toBe(texts.length);
      for (const row of rows) expect(row).toHaveLength(header.length);
      for (const cell of rows.flat()) expect(cell).not.toMatch(/^\s*[=+\-@]|[";\p{Cc}]/u);
    });
    fc.assert(property, { seed: 1 });
  });
});

describe("curveCsvs", () => {
  it("writes array results in long form", () => {
    const peaks = { ccdf: { db: [6, 7], probability: [0.5, 0.1], low: [0.4, 0.05], high: [0.6, 0.2] } };
    const spectrum = { frequency: [-0.5, 0], db: [-40, 0] };
    const files = curveCsvs(sampleResults([{ variables: { P: 192 }, results: { peaks, spectrum } }]));
    expect(Object.fromEntries([...files].map(([name, lines]) => [name, [...lines].join("")]))).toEqual({
      "papr_ccdf.csv": "P,block,db,probability,low,high\n192,peaks,6,0.5,0.4,0.6\n192,peaks,7,0.1,0.05,0.2\n",
      "psd.csv": "P,block,frequency,db\n192,spectrum,-0.5,-40\n192,spectrum,0,0\n",
    });
  });

  it("writes no file when there are none", () => {
    expect(curveCsvs(berSweep()).size).toBe(0);
  });
});
