import { describe, expect, test } from "vitest";
import { BUILT_IN } from "../../../host/built-in.ts";
import { defineBlock } from "../../../runtime/block/define.ts";
import { parseSetting } from "../../../runtime/load/experiment.ts";
import { blockOf, chain, errorsOf, load, registry as small } from "./fixture.ts";

const optional = (schema) => ({ ...schema, optional: true });
const inUnit = (unit) => optional({ type: "number", unit });
const radio = defineBlock({
  name: "radio",
  summary: "For tests.",
  inputs: { in: "complex" },
  outputs: { out: "complex" },
  params: {
    carrier: inUnit("Hz"),
    spread: inUnit("s"),
    speed: inUnit("km/h"),
    velocity: inUnit("m/s"),
    range: inUnit("m"),
    snr: inUnit("dB"),
    phase: inUnit("rad"),
    offset: inUnit("cycles/sample"),
    offset_hz: inUnit("Hz"),
    delay: inUnit("samples"),
    supply: inUnit("V"),
    guard: inUnit("us"),
    factor: optional({ type: "number" }),
    tones: optional({ type: "array", items: { type: "number" }, unit: "Hz" }),
    gain: optional(BUILT_IN.get("multiply_const").params.value),
    taps: BUILT_IN.get("fir").params.taps,
    order: optional({ type: "integer", enum: [2, 4, 16, 64] }),
    label: optional({ type: "string" }),
  },
  create: () => ({ work() {} }),
});
const registry = new Map([...small, ["radio", radio]]);

/** In block style, so that a value needs no quotes. */
const fileOf = (lines, rest) => chain("radio", rest).replace("{ type: radio }", `\n    type: radio\n    ${lines}`);
const optionsOf = (settings = []) => ({ registry, set: Object.fromEntries(settings.map(parseSetting)) });
const loaded = (lines, rest, settings) => load(fileOf(lines, rest), optionsOf(settings));
const refused = (lines, rest, settings) => errorsOf(fileOf(lines, rest), optionsOf(settings));
const taken = ({ runs }, key) => runs[0].points.map(({ graph }) => graph.blocks[1].params[key]);

const MEANINGS = [
  ["carrier", "4 GHz", 4e9],
  ["carrier", "30.72MHz", 30.72e6],
  ["carrier", "15 KHz", 15e3],
  ["carrier", "900 mHz", 0.9],
  ["carrier", "2 MS/s", 2e6],
  ["carrier", "2.4\u202FGhz", 2.4e9],
  ["carrier", "256 * 15 kHz", 3.84e6],
  ["carrier", "1 / 250 ns", 4e6],
  ["carrier", "4 GHz - 100", 3_999_999_900],
  ["carrier", "30 m/s * 4 GHz / 3e8 m/s", 400],
  ["spread", "300ns", 300e-9],
  ["spread", "1 \u00B5s", 1e-6],
  ["spread", "1 \u03BCs", 1e-6],
  ["spread", "1e-1 us", 1e-7],
  ["speed", "500 km/h", 500],
  ["speed", "30 m/s", 108],
  ["speed", "36 km/h + 10 m/s", 72],
  ["velocity", "−108 km/h", -30],
  ["velocity", "100 mph", 44.704],
  ["range", "5 km", 5000],
  ["snr", "-10 dB", -10],
  ["phase", "90°", Math.PI / 2],
  ["phase", "180 degrees", Math.PI],
  ["offset", "6 kHz / 48 kHz", 0.125],
  ["delay", "ceil(1 us * 3.84 MHz)", 4],
  ["supply", "3 mV", 0.003],
  ["guard", "2 ms", 2000],
  ["factor", "10^(20 dB / 10)", 100],
  ["factor", "sin(90 deg)", 1],
  ["factor", "1_000", 1000],
  ["factor", "2**8", 256],
  ["factor", "np.sqrt(4) * np.pi", 2 * Math.PI],
  ["gain", "1+2j", [1, 2]],
  ["gain", "(1+2i)", [1, 2]],
  ["gain", "-1j", [0, -1]],
  ["gain", "1 - 0.5i", [1, -0.5]],
  ["gain", "1e-3+2e-3j", [0.001, 0.002]],
  ["gain", "(1+2j) * (3-1j)", [5, 5]],
  ["gain", "(5+5j) / (3-1j)", [1, 2]],
  ["gain", "exp(1j*pi/4)", [Math.cos(Math.PI / 4), Math.sin(Math.PI / 4)]],
  ["gain", "1j^2 * abs(3+4j)", -5],
  ["order", "BPSK", 2],
  ["order", "qpsk", 4],
  ["order", "16QAM", 16],
  ["order", "16-QAM", 16],
  ["order", "qam64", 64],
  ["tones", "[1 kHz, 2MHz]", [1e3, 2e6]],
  ["tones", "[1 kHz -2 kHz]", [1e3, -2e3]],
  ["tones", "0:5 kHz:10 kHz", [0, 5e3, 1e4]],
  ["taps", "[1 -1]", [1, -1]],
  ["taps", "[1; 2; 1]", [1, 2, 1]],
  ["taps", "[1/2 -1/2 1 - 2]", [0.5, -0.5, -1]],
  ["taps", "[2 - 1]", [1]],
  ["taps", "[2-1, 3]", [1, 3]],
  ["taps", "[1 1j -1 -1j]", [1, [0, 1], -1, [0, -1]]],
  ["taps", "[1+2j, 3]", [[1, 2], 3]],
  ["taps", "1:3", [1, 2, 3]],
  ["taps", "[0:2:4, 9]", [0, 2, 4, 9]],
  ["taps", "linspace(0, 1, 3)", [0, 0.5, 1]],
  ["label", "4 GHz", "4 GHz"],
  ["label", "12:30", "12:30"],
];

test.each(MEANINGS)("%s: %s means %j, directly, by a variable and by --set", async (key, text, value) => {
  expect(taken(await loaded(`${key}: ${text}`), key)).toEqual([value]);
  expect(taken(await loaded(`${key}: $v`, `variables:\n  v: ${text}`), key)).toEqual([value]);
  expect(taken(await loaded(`${key}: $v`, "variables: { v: null }", [`v=${text}`]), key)).toEqual([value]);
});

test.each([
  ["factor: log2($v)", "16-QAM", 4],
  ["factor: '$v == 4 ? 1 : 0'", "QPSK", 1],
  ["carrier: 256 * $v", "15 kHz", 3.84e6],
  ["speed: -$v", "10 m/s", -36],
  ["gain: 2 * $v", "1+2j", [2, 4]],
  ["taps: [$v - 1]", "3", [2]],
  ["taps: [0, $v -1]", "3", [0, 2]],
  ["taps: [0 $v]", "3", [0, 3]],
  ["taps: 0:$v-1", "3", [0, 1, 2]],
  ["factor: length($v)", "[0 -5 -10]", 3],
  ["factor: sum($v)", "0:2:6", 12],
  [`label: at \${v} km/h`, "30 m/s", "at 108 km/h"],
  [`label: at \${v / 1e9} GHz`, "4 GHz", "at 4 GHz"],
])("%s, where v is %s", async (line, text, value) => {
  expect(taken(await loaded(line, `variables:\n  v: ${text}`), line.split(":")[0])).toEqual([value]);
});

describe("what is refused", () => {
  test.each([
    ["carrier: 4 ns", "is in Hz, but 4 ns is a time"],
    ["carrier: 2 * 4 ns", "is a time"],
    ["carrier: 4 GHz + 1 ns", "is a time, but beside it is a frequency"],
    ["carrier: 4 GHz * 1e9", "converts units by hand"],
    ["carrier: 4 Gz", '"Gz" is no known unit'],
    ["velocity: 108 km/h / 3.6", "converts units by hand"],
    ["speed: 30 m/s + 10", "10 has no unit"],
    ["snr: 10 dBm", "is a power level"],
    ["snr: 1+2j", "must be real"],
    ["snr: 16QAM", "must be a number"],
    ["snr: 0:2:20", "under sweep"],
    ["factor: 4 GHz", "takes no unit"],
    ["order: 8PSK", 'no modulation "8PSK"'],
    ["order: 16-PSK", 'no modulation "16-PSK"'],
    ["order: 32QAM", "one of 2, 4, 16, 64"],
    ["gain: 1:2", "must be a number"],
    ["gain: exp(j*pi)", "write 1j"],
    ["taps: [$v -$v]", "commas"],
    ["taps: [1 -1, 2]", "commas"],
    ["taps: [0,5 1,5]", "commas"],
    ["taps: [1 2; 3 4]", "commas"],
    ["taps: [1. +2.j]", "commas"],
    ["factor: sum([1 -1])", "commas"],
    ["tones: 1:1:4 GHz", "1 has no unit"],
    ["factor: sind(30)", "sin(x * pi / 180)"],
    ["carrier_ghz: 4", "a bare number is in Hz"],
  ])("%s", async (line, words) => {
    const errors = await refused(line, "variables: { v: 1 }");
    expect(errors.map(({ message, fix }) => `${message} ${fix}`)).toEqual([expect.stringContaining(words)]);
  });

  test.each([
    ["carrier", "30.72 mhz", /write (.*?) for/, 30.72e6],
    ["carrier", "4G", /write (.*)/, 4e9],
    ["carrier", "2,4 GHz", /as in (.*)/, 2.4e9],
    ["carrier", "48,000", /write (.*?),/, 48e3],

    ["delay", "1 us", /write (.*?),/, 4],
    ["factor", "20 dB", /write (.*?) for/, 10],
    ["factor", "35%", /write (.*)/, 0.35],
    ["factor", "2pi", /write (.*)/, 2 * Math.PI],
    ["factor", "0,5", /as in (.*)/, 0.5],
    ["factor", "None", /write (\w+)/, undefined],
    ["taps", "0:6:2", /write (.*)/, [0, 2, 4, 6]],
    ["taps", "3:1", /write (.*)/, [3, 2, 1]],
  ])("the fix for %s: %s gives what was meant", async (key, text, pattern, value) => {
    const [{ fix }] = await refused(`${key}: ${text}`);
    expect(taken(await loaded(`${key}: ${pattern.exec(fix)[1].replace("RATE", "4 MHz")}`), key)).toEqual([value]);
  });

  test("the fix names the parameter that takes the unit", async () => {
    const rest = await refused("offset: 6 kHz");
    expect(rest).toMatchObject([{ fix: "write offset_hz: 6 kHz in place of offset" }]);
  });
});

describe("sweeps", () => {
  test.each([
    ["snr", "0:5:10", [0, 5, 10]],
    ["snr", "0:2", [0, 1, 2]],
    ["snr", "[0:5:10]", [0, 5, 10]],
    ["snr", "[0,5,10]", [0, 5, 10]],
    ["snr", '"[0, 5, 10]"', [0, 5, 10]],
    ["snr", "[0 -5 -10]", [0, -5, -10]],
    ["snr", "0:5:10 dB", [0, 5, 10]],
    ["snr", "0:0.1:0.3", [0, 0.1, 0.2, 0.3]],
    ["snr", "range(0, 15, 5)", [0, 5, 10]],
    ["snr", "np.arange(0, 0.3, 0.1)", [0, 0.1, 0.2]],
    ["factor", "logspace(-3, -1, 3)", [0.001, 0.01, 0.1]],
    ["carrier", "[2 GHz, 4e9, 900 MHz]", [2e9, 4e9, 9e8]],
    ["spread", "{ from: 0, to: 0.3 us, step: 100ns }", [0, 1e-7, 2e-7, 3e-7]],
    ["speed", "[0, 30 m/s, 360 km/h]", [0, 108, 360]],
    ["speed", "{ from: 0, to: 500 km/h, step: 250 }", [0, 250, 500]],
    ["order", "[QPSK, 16QAM]", [4, 16]],
    ["order", "[QPSK 16QAM]", [4, 16]],
  ])("%s over %s is recorded as the numbers that the block gets", async (key, text, values) => {
    const variables = "variables: { v: 1 }\n";
    for (const experiment of [
      await loaded(`${key}: $v`, `${variables}sweep:\n  v: ${text}`),
      await loaded(`${key}: $v`, `${variables}sweep: { v: [7, 8] }`, [`v=${text}`]),
      await loaded(`${key}: $v`, variables, [`v=${text}`]),
    ]) {
      expect(taken(experiment, key)).toEqual(values);
      expect(experiment.runs[0]).toMatchObject({ sweep: { v: values }, axis: "v", variables: { v: values[0] } });
      expect(experiment.runs[0].points.map(({ variables }) => variables.v)).toEqual(values);
    }
  });

  test.each([
    ["[1, 2, 4 GHz]", "1 has no unit"],
    ["{ from: 0, to: 300 ns }", "1 has no unit"],
    ["[1 GHz, 1 ns]", "is a time"],
    ["0:20:2", "from:step:to"],
  ])("%s is refused", async (text, message) => {
    expect(await refused("carrier: $v", `variables: { v: 1 }\nsweep: { v: ${text} }`)).toMatchObject([
      { message: expect.stringContaining(message) },
    ]);
  });

  test.each([
    ["0-20", "for a range, write 0:20"],
    ["0 -5 -10", "for a list, write [0, -5, -10]"],
  ])("--set v=%s is one value, with a warning", async (text, fix) => {
    const { warnings } = await loaded("snr: $v", "variables: { v: 1 }\nsweep: { v: [1, 2] }", [`v=${text}`]);
    expect(warnings).toMatchObject([{ fix }]);
  });

  test("a list with a wrong item is not taken for a sweep", async () => {
    expect(await refused("taps: $v", "variables: { v: null }", ["v=[0.5, x]"])).toMatchObject([
      { message: expect.stringMatching(/^taps\[1\]/) },
    ]);
  });

  test("a list from --set stays a list where the flowgraph takes one, and curves keep their axis", async () => {
    const rest = "variables: { g: 1, t: [1], o: 4, f: 1, s: 0 }\nsweep: { s: [0, 1] }";
    const lines = ["gain: $g", "taps: $t", "order: $o", "factor: $o * $f", "snr: $s"].join("\n    ");
    const experiment = await loaded(lines, rest, ["g=[1,2]", "t=1:3", "o=[4,16]", "f=1:2"]);
    expect(experiment.runs[0].sweep).toEqual({ o: [4, 16], f: [1, 2], s: [0, 1] });
    expect(experiment.runs[0].axis).toBe("s");
    expect(blockOf(experiment).params).toMatchObject({ gain: [1, 2], taps: [1, 2, 3] });
  });

  test.each([
    ["1:2", "[1:2, 3:4]", ["1:2", "3:4"]],
    ["noon", "[noon, 10:20:30, 2024_01]", ["noon", "10:20:30", "2024_01"]],
    ["2 GHz", "[2 GHz, 5 GHz]", ["2 GHz", "5 GHz"]],
    ["QPSK", "[QPSK, 8PSK, QPSK 1/2]", ["QPSK", "8PSK", "QPSK 1/2"]],
  ])("text that is only compared or printed stays text (%s)", async (first, text, values) => {
    const lines = `label: $v\n    factor: "$v == '${first}' ? 1 : 2"`;
    const experiment = await loaded(lines, `variables: { v: ${first} }\nsweep: { v: ${text} }`);
    expect([experiment.runs[0].sweep.v, taken(experiment, "label")]).toEqual([values, values]);
    expect(taken(experiment, "factor").slice(0, 2)).toEqual([1, 2]);
  });

  test("units reach through a study and a subgraph, and a table finds a point by its quantity", async () => {
    const files = {
      "sub.yaml": `version: 1\nvariables: { v: 0 }\ninputs: { in: r }\noutputs: { out: r }\nblocks: { r: { type: radio, speed: $v } }`,
      "link.yaml": chain("./sub.yaml, v: $speed", "variables: { speed: 0 }").replace("sink", "papr"),
    };
    const study = `version: 1
variables: { top: 30 m/s }
runs: { a: { flowgraph: ./link.yaml, sweep: { speed: "0:15 m/s:$top" } } }
tables: [{ name: t, columns: [x], rows: [['\${at(a, "speed", top).c.x}']] }]`;
    const { runs, tables } = await load(study, { registry, files });
    expect(runs[0].sweep.speed).toEqual([0, 54, 108]);
    const points = [0, 54, 108].map((speed) => ({ run: "a", variables: { speed }, results: { c: { x: speed } } }));
    expect(tables(points)[0].rows).toEqual([["108"]]);
  });
});

describe("a blank", () => {
  const warningsOf = async (text, options) =>
    (await load(text, options)).warnings.map(({ message, places }) => `${places[0].line}: ${message}`);

  test.each([
    [chain("probe, order: "), "4: order of probe is left blank, so it takes its default, 4"],
    [chain("probe, number"), "4: number of probe is left blank, so it is unset"],
    [chain("probe, paths: [{ delay: 1, gain: }]"), "4: gain of paths[0] is left blank"],
    [chain("wave, P: "), "4: P of wave is left blank"],
    [chain("wave, label: "), '4: variable "label" is left blank'],
    [chain("probe, order: $x", "variables:\n  x:"), '8: variable "x" is left blank'],
    [chain("probe", "stop: { frames: }"), "7: frames of stop is left blank"],
    [chain("probe", "seed:"), "7: seed is left blank"],
  ])("is warned of (%#)", async (text, warning) => {
    expect(await warningsOf(text)).toEqual([expect.stringContaining(warning)]);
  });

  test("is quiet if it is null, is given elsewhere, or is a subgraph's own", async () => {
    const sub =
      "version: 1\nvariables: { n: }\ninputs: { in: p }\noutputs: { out: p }\nblocks: { p: { type: probe, number: $n } }";
    expect(await warningsOf(chain("probe, order: null, number: $x", "variables: { x: ~ }"))).toEqual([]);
    expect(await warningsOf(chain("probe, number: $x", "variables: { x: }\nsweep: { x: [1] }"))).toEqual([]);
    expect(await warningsOf(chain("probe, number: $x", "variables: { x: }"), { set: { x: 1 } })).toEqual([]);
    expect(await warningsOf(chain("./sub.yaml"), { files: { "sub.yaml": sub } })).toEqual([]);
  });
});
