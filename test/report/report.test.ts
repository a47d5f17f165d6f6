import { parseHTML } from "linkedom";
import { describe, expect, it } from "vitest";
import { renderReport } from "../../report/index.ts";
import { overlay } from "../../report/overlay.ts";
import type { FigureSpec, Results } from "../../runtime/results/types.ts";
import { berSweep, everyMeasurement, sampleResults, study } from "./samples.ts";
import { legendOf } from "./svg.ts";

async function pageOf(results: Results) {
  return parseHTML((await renderReport(results)).get("report.html") ?? "").document;
}

describe("renderReport", () => {
  it("gives every measurement a self-contained file, the same each time", async () => {
    const files = await renderReport(everyMeasurement());
    const figures = [
      "ber",
      "papr",
      "psd",
      "constellation",
      "effective_channel",
      "evm_percent",
      "sir_db",
      "my_meter_power",
      "flowgraph",
    ];
    expect([...files.keys()]).toEqual(["report.html", ...figures.map((name) => `${name}.svg`)]);
    for (const name of figures)
      expect(files.get(`${name}.svg`)).not.toMatch(/foreignObject|var\(|<style|<script|NaN|undefined/);
    expect(await renderReport(everyMeasurement())).toEqual(files);
  });

  it("makes file names safe and distinct in any letter case", async () => {
    const figures = ["BER", "ber", "../ber", "con", "", "flowgraph"].map(
      (name): FigureSpec => ({ name, kind: "ber", series: [{ run: "link" }] }),
    );
    const files = await renderReport({ ...berSweep(["a"]), figures });
    expect([...files.keys()].slice(1)).toEqual([
      "BER.svg",
      "ber_2.svg",
      "ber_3.svg",
      "con_figure.svg",
      "figure.svg",
      "flowgraph.svg",
      "flowgraph_2.svg",
    ]);
  });

  it("opens with the notice of an incomplete run, and shows warnings", async () => {
    const results = sampleResults([{ frames: 0, stopped_by: "unfinished" }]);
    const figures: FigureSpec[] = [{ name: "ber", kind: "ber", series: [{ run: "link" }] }];
    const page = await pageOf({ ...results, figures, complete: false, warnings: ["The prefix is short."] });
    expect(page.body.firstElementChild?.textContent).toMatch(/^Incomplete results/);
    expect(page.querySelector(".warnings li")?.textContent).toBe("The prefix is short.");
    expect(page.querySelector("#figure-ber")?.textContent).toContain("Nothing to draw");
  });

  it("says how the results were made", async () => {
    const results = berSweep();
    results.timing.profile = [{ blocks: ["a", "b"], seconds: 0.5, share: 0.4, items_per_second: 2e6 }];
    const source = (await pageOf(results)).querySelector(".source");
    expect(Array.from(source?.querySelectorAll("dd, td") ?? [], ({ textContent }) => textContent)).toEqual([
      ...["7", "chirpflow 0.1.0", "1.25 s on 2 workers, SIMD kernels"],
      ...["filter = hermite, phydyas", "level = 0, 5, 10, 15, 20", "overlap = 1.5", "frames = 1000"],
      ...["a + b", "0.500", "40.0", "2.00e6"],
    ]);
  });
});

describe("overlay", () => {
  const before = { label: "before", results: berSweep(["a"]) };
  const after = {
    label: "after",
    results: { ...berSweep(["a"]), seed: 99, package_version: "0.2.0", complete: false },
  };

  it("puts like measurements on the same axes, and keeps equal labels apart", async () => {
    const merged = overlay([before, after, before]);
    expect(new Set(merged.runs.map(({ name }) => name)).size).toBe(3);
    expect(legendOf((await renderReport(merged)).get("ber.svg"))).toEqual(["before", "after", "before (2)"]);
    expect(before.results).toEqual(berSweep(["a"]));
  });

  it("states each source's own seed, version and state", async () => {
    const page = await pageOf(overlay([before, after]));
    const [first, second] = Array.from(page.querySelectorAll(".source"), ({ textContent }) => textContent);
    expect(first).toMatch(/^before.*Seed7Versionchirpflow 0\.1\.0/);
    expect(second).toMatch(/^after.*Seed99Versionchirpflow 0\.2\.0/);
    expect(page.querySelector(".incomplete")?.textContent).toContain("(after)");
  });

  it("joins studies' figures by name, and a flowgraph to the figure of its kind", async () => {
    const figures: FigureSpec[] = [
      { name: "fading", kind: "ber", series: [{ run: "x", label: "AFBM" }, { run: "y" }] },
    ];
    const results = study({ x: berSweep(["a"]), y: berSweep(["a"]) }, { figures });
    const files = await renderReport(overlay([before, { label: "one", results }, { label: "two", results }]));
    expect(legendOf(files.get("fading.svg"))).toEqual(["one: AFBM", "one: Y", "two: AFBM", "two: Y", "before"]);
    expect(files.has("ber.svg")).toBe(false);
  });
});
