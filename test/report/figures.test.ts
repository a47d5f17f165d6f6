import { inflateSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { renderReport } from "../../report/index.ts";
import type { FigureSpec, Results } from "../../runtime/results/types.ts";
import { berResult, berSweep, channelResult, everyMeasurement, linkGraph, sampleResults, study } from "./samples.ts";
import { legendOf, parseSvg, positionOf, textsOf, tickAt } from "./svg.ts";

const fileOf = async (results: Results, name: string) => (await renderReport(results)).get(name);

function withFigure(results: Results, figure: Omit<FigureSpec, "name" | "series">): Results {
  return { ...results, figures: [{ name: "figure", series: [{ run: "link" }], ...figure }] };
}

function verticesOf(svg: Document): number[][] {
  const path = svg.querySelector(".line path")?.getAttribute("d") ?? "";
  return path
    .slice(1)
    .split("L")
    .map((pair) => pair.split(",").map(Number));
}

describe("a BER figure", () => {
  it("puts each point where the axes say, and does not join the bound", async () => {
    const svg = parseSvg(await fileOf(berSweep(["hermite"]), "ber.svg"));
    const vertices = verticesOf(svg);
    expect(vertices).toHaveLength(4);
    expect(vertices[2][0]).toBeCloseTo(tickAt(svg, "x", "10"), 1);
    expect(vertices[2][1]).toBeCloseTo(tickAt(svg, "y", "10−3"), 1);
    const [[x, y], ...others] = Array.from(svg.querySelectorAll(".bound"), positionOf);
    const [top, bottom] = [tickAt(svg, "y", "10−5"), tickAt(svg, "y", "10−6")];
    expect(others).toEqual([]);
    expect(x).toBeCloseTo(tickAt(svg, "x", "20"), 1);
    expect((bottom - y) / (bottom - top)).toBeCloseTo(Math.log10(3), 2);
  });

  it("has a curve for each value of the other variables, different in colour, dash and marker", async () => {
    const file = await fileOf(berSweep(["a", "b", "c"]), "ber.svg");
    expect(legendOf(file)).toEqual(["filter = a", "filter = b", "filter = c"]);
    expect(textsOf(file, ".legend text")).toContain("No errors: upper bound");
    for (const [selector, attribute] of [
      [".line", "stroke"],
      [".line", "stroke-dasharray"],
      [".markers path:first-child", "d"],
    ]) {
      expect(
        new Set(Array.from(parseSvg(file).querySelectorAll(selector), (each) => each.getAttribute(attribute))).size,
      ).toBe(3);
    }
  });

  it.each([
    ["snr_db", "Es/N0 (dB)"],
    ["ebn0_db", "Eb/N0 (dB)"],
    ["other", "level"],
  ])("labels a sweep of the noise's %s as %s", async (param, label) => {
    expect(textsOf(await fileOf(berSweep(["hermite"], param), "ber.svg"))).toContain(label);
  });

  it("never puts Es/N0 and Eb/N0 on one axis", async () => {
    const files = await renderReport(study({ es: berSweep(["a"]), eb: berSweep(["a"], "ebn0_db") }));
    expect([legendOf(files.get("ber.svg")), legendOf(files.get("ber_2.svg"))]).toEqual([["ES"], ["EB"]]);
  });

  it("draws bars over a text variable", async () => {
    const points = ["afbm", "ofdm"].map((waveform) => ({
      variables: { waveform },
      results: { errors: berResult(0.01) },
    }));
    const file = await fileOf(sampleResults(points), "ber.svg");
    const svg = parseSvg(file);
    const bars = Array.from(svg.querySelectorAll(".band line"), (bar) => Number(bar.getAttribute("x1")));
    expect(bars).toEqual([tickAt(svg, "x", "afbm"), tickAt(svg, "x", "ofdm")]);
    expect(svg.querySelector(".line")).toBeNull();
  });

  it("draws a bar when nothing is swept", async () => {
    const svg = parseSvg(await fileOf(sampleResults([{ results: { errors: berResult(0.01) } }]), "ber.svg"));
    expect(svg.querySelectorAll(".band line")).toHaveLength(1);
  });

  it("keeps to a study's limits and words", async () => {
    const file = await fileOf(
      withFigure(berSweep(["a"]), { kind: "ber", x: { max: 12, label: "SNR" }, y: { min: 1e-4 } }),
      "figure.svg",
    );
    expect(textsOf(file, '[aria-label="y-axis tick label"] text')).toEqual(["10−4", "10−3", "10−2", "10−1", "100"]);
    expect(textsOf(file)).toContain("SNR");
    expect(parseSvg(file).querySelectorAll(".markers path")).toHaveLength(3);
  });
});

describe("other figures", () => {
  it("draws a transmitter's PAPR once, however many noise levels repeat it", async () => {
    expect(legendOf(await fileOf(everyMeasurement(), "papr.svg"))).toEqual(["filter = hermite", "filter = phydyas"]);
  });

  it("draws a nested field against the sweep, with its interval", async () => {
    const points = [128, 256].map((P) => ({
      variables: { P },
      graph: linkGraph({}, P),
      results: { peaks: { db_at: { "1e-3": 9 }, db_at_low: { "1e-3": 8 }, db_at_high: { "1e-3": 10 } } },
    }));
    const svg = parseSvg(
      await fileOf(withFigure(sampleResults(points), { kind: "curve", field: "db_at.1e-3" }), "figure.svg"),
    );
    expect(verticesOf(svg)[0][1]).toBeCloseTo(tickAt(svg, "y", "9"), 1);
    expect(svg.querySelector(".band path")?.getAttribute("d")).toContain(`,${tickAt(svg, "y", "10")}`);
  });

  it("thins a spectrum without losing a spur of one bin", async () => {
    const frequency = Array.from({ length: 16384 }, (_, i) => i / 16384 - 0.5);
    const db = frequency.map((_, i) => (i === 12345 ? -20 : -80));
    const results = sampleResults([{ results: { spectrum: { frequency, db } } }]);
    const svg = parseSvg(await fileOf(withFigure(results, { kind: "psd", subcarriers: 256 }), "figure.svg"));
    const vertices = verticesOf(svg);
    const [x, y] = vertices.reduce((a, b) => (b[1] < a[1] ? b : a));
    const [zero, hundred] = [tickAt(svg, "x", "0"), tickAt(svg, "x", "100")];
    expect(vertices.length).toBeLessThan(1000);
    expect(y).toBeCloseTo(tickAt(svg, "y", "−20"), 1);
    expect((100 * (x - zero)) / (hundred - zero)).toBeCloseTo(64.89, 1);
  });

  it("draws a large channel small, row by row, and marks its paths", async () => {
    const file = await fileOf(sampleResults([{ results: { matrix: channelResult(512) } }]), "effective_channel.svg");
    expect(file?.length).toBeLessThan(150_000);
    expect(textsOf(file, ".diagonal text")).toEqual(["−5: 79%", "−11: 20%"]);
    const png = Buffer.from(file?.match(/base64,([^"]+)/)?.[1] ?? "", "base64");
    const lines = inflateSync(png.subarray(png.indexOf("IDAT") + 4, png.lastIndexOf("IEND") - 8));
    const row = [...lines.subarray(100 * 513 + 1, 101 * 513)];
    expect(row.indexOf(Math.max(...row))).toBe(105);
  });
});
