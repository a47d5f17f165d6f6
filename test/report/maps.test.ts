import { inflateSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { curveCsvs, resultsCsv } from "../../report/csv.ts";
import { renderReport } from "../../report/index.ts";
import { summaryText } from "../../report/summary.ts";
import { loadGraph, resultsOf, writeGraph } from "../support/graph.ts";
import { berSweep, HOSTILE, sampleResults } from "./samples.ts";
import { legendOf, parseSvg, positionOf, textsOf, tickAt } from "./svg.ts";

const x = { label: "Range (m)", values: [0, 10, 40] };
const scene = {
  x,
  y: { label: "Velocity (m/s)", values: [10, -10] },
  db: [
    [-60, -60, 0],
    [-30, -90, -60],
  ],
  marks: [{ x: 40, y: 10, name: HOSTILE }],
};
const withFigure = (results, figure) => ({
  ...results,
  figures: [{ name: "f", series: [{ run: "link" }], ...figure }],
});
const radar = (fields) => sampleResults([{ results: { radar: fields } }]);

/** The colour, from 0 to 60, that a map's image has at a place in the figure. */
function colourAt(svg, across, down) {
  const image = svg.querySelector("image");
  const [left, top, width, height] = ["x", "y", "width", "height"].map((key) => Number(image.getAttribute(key)));
  const png = Buffer.from(image.getAttribute("xlink:href").split(",")[1], "base64");
  const [columns, rows, start] = [png.readUInt32BE(16), png.readUInt32BE(20), png.indexOf("IDAT")];
  const pixels = inflateSync(png.subarray(start + 4, start + 4 + png.readUInt32BE(start - 4)));
  const row = Math.floor(((down - top) / height) * rows);
  return pixels[row * (columns + 1) + 1 + Math.floor(((across - left) / width) * columns)];
}

describe("any block's map", () => {
  it("has its cells and marks where the axes say, in whatever order and spacing they come", async () => {
    const file = (await renderReport(withFigure(radar({ map: scene }), { kind: "map" }))).get("f.svg");
    const svg = parseSvg(file);
    const at = (range, velocity) => colourAt(svg, tickAt(svg, "x", range), tickAt(svg, "y", velocity));
    expect([at("30", "10"), at("20", "10"), at("0", "−10"), at("10", "−10")]).toEqual([60, 0, 30, 0]);
    const [across, down] = positionOf(svg.querySelector(".mark"));
    expect(Math.hypot(across - tickAt(svg, "x", "40"), down - tickAt(svg, "y", "10"))).toBeLessThan(0.1);
    expect(textsOf(file)).toEqual(expect.arrayContaining(["Range (m)", "Velocity (m/s)", "Level (dB)"]));
    expect(file).not.toContain("<img");
  });

  it("follows a study's limits", async () => {
    const figure = { kind: "map", field: "scene", x: { max: 10 }, z: { min: -40, max: -20, label: "Power (dB)" } };
    const file = (await renderReport(withFigure(radar({ scene }), figure))).get("f.svg");
    const svg = parseSvg(file);
    expect(colourAt(svg, tickAt(svg, "x", "0"), tickAt(svg, "y", "−10"))).toBe(30);
    expect(svg.querySelector(".mark")).toBeNull();
    expect(textsOf(file)).toContain("Power (dB)");
  });

  it("is drawn and tabulated unasked, like a cut, unless its sizes disagree", async () => {
    const results = radar({ scene, profile: { x, db: [-3, 0, -20], peak: 10 }, broken: { ...scene, db: [[0]] } });
    const files = [...(await renderReport(results)).keys()];
    expect(files).toEqual(["report.html", "scene.svg", "profile.svg", "flowgraph.svg"]);
    const tables = curveCsvs(results);
    expect([...tables.get("maps.csv")].join("")).toMatch(
      /^block,field,x,y,db\n(.*\n){2}radar,scene,40,10,0\n(.*\n){3}$/,
    );
    expect([...tables.get("cuts.csv")].join("")).toContain("radar,profile,40,-20\n");
    expect(resultsCsv(results).split("\n")[0]).toBe("frames,stopped_by,radar_profile_peak");
  });
});

describe("curves", () => {
  it("can each have their own field", async () => {
    const points = [1, 2].map((level) => ({
      variables: { level },
      results: { radar: { rmse: 4 * level, bound: level } },
    }));
    const series = [
      { run: "link", field: "bound" },
      { run: "link", label: "measured" },
    ];
    const figure = { kind: "curve", field: "rmse", series };
    const file = (await renderReport(withFigure(sampleResults(points), figure))).get("f.svg");
    expect(legendOf(file)).toEqual(["bound", "measured"]);
    const svg = parseSvg(file);
    const ends = Array.from(svg.querySelectorAll(".markers path:last-child"), (marker) => positionOf(marker)[1]);
    expect(ends).toEqual(["2", "8"].map((tick) => expect.closeTo(tickAt(svg, "y", tick), 1)));
  });

  it("have twelve markers that differ without colour", async () => {
    const svg = parseSvg((await renderReport(berSweep([..."abcdefghijkl"]))).get("ber.svg"));
    const looks = Array.from(svg.querySelectorAll(".markers"), (group) =>
      [group.getAttribute("fill") === "#fff", group.firstChild.getAttribute("d")].join(),
    );
    expect(new Set(looks).size).toBe(12);
  });
});

describe("the measurements of a waveform", () => {
  const flowgraph = writeGraph({
    variables: { K: 1 },
    blocks: {
      bits: { type: "random_bits" },
      map: { type: "qam_map" },
      tx: { type: "ofdm_tx", L: 8, N: 32, K: "$K", prefix: 4 },
      spectrum: { type: "psd", band: 0.3, oobe_offset: 0.1 },
      delay: { type: "latency", from: "tx" },
      radar: { type: "ambiguity", doppler_period: 32, doppler_step: 0.1 },
    },
    connections: ["bits -> map -> tx -> spectrum", "tx -> delay", "tx -> radar"],
    sweep: { K: [1, 2] },
    stop: { frames: 16 },
  });
  const study = (figures) => loadGraph(JSON.stringify({ version: 1, runs: { a: { flowgraph } }, figures }));

  it("get figures with units, and columns in the summary", async () => {
    const results = await resultsOf(await study());
    const files = await renderReport(results);
    expect(textsOf(files.get("ambiguity.svg"))).toEqual(expect.arrayContaining(["K = 1", "K = 2", "Delay (samples)"]));
    expect(legendOf(files.get("ambiguity_zero_delay.svg"))).toEqual(["K = 1", "K = 2"]);
    for (const [name, label] of Object.entries({
      aclr_db: "ACLR (dB)",
      oobe_db: "OOBE (dB)",
      latency: "Latency (samples)",
      occupied_bandwidth: "Occupied bandwidth (cycles/sample)",
    })) {
      expect(textsOf(files.get(`${name}.svg`))).toContain(label);
    }
    expect(summaryText(results, 300)).toMatch(/occupied band.*ACLR.*latency.*3 dB width in delay.*Doppler ISLR/);
  });

  it.each([
    [{ kind: "cut" }, /a cut needs the key "field"/],
    [{ kind: "curve", series: [{ run: "a", field: "latency" }, "a"] }, /a curve needs the key "field"/],
    [{ kind: "psd", series: [{ run: "a", field: "db" }] }, /field is for a curve, scatter, map or cut figure/],
    [{ kind: "psd", z: { min: -3 } }, /z is for a map figure, not a psd one/],
    [{ kind: "ambiguity", x: { log: true } }, /no log axes/],
  ])("cannot be drawn as %j", async (figure, message) => {
    await expect(study([{ name: "f", ...figure }])).rejects.toThrow(message);
  });
});

it.each([
  ["Frequency (Hz)", 4e5, "Frequency (kHz)", "400"],
  ["Time (s)", 4e-5, "Time (µs)", "40"],
])("an axis of %s up to %d gets a prefix", async (label, most, prefixed, tick) => {
  const profile = { x: { label, values: [0, most] }, db: [0, -10] };
  const file = (await renderReport(withFigure(radar({ profile }), { kind: "cut", field: "profile" }))).get("f.svg");
  expect(textsOf(file)).toEqual(expect.arrayContaining([prefixed, tick]));
});

it("long numbers on an axis leave every other tick bare", async () => {
  const map = { ...scene, x: { label: "Sample", values: [0, 4e7, 6e7] }, marks: [] };
  const texts = textsOf((await renderReport(withFigure(radar({ map }), { kind: "map" }))).get("f.svg"));
  expect(["10000000", "20000000", "30000000"].map((text) => texts.includes(text))).toEqual([false, true, false]);
});
