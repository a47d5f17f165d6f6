import { BUILT_IN } from "../../host/built-in.ts";
import type { Graph, GraphBlock, ItemType } from "../../runtime/block/graph.ts";
import type { JsonObject, Scalar } from "../../runtime/block/json.ts";
import { withDisplays } from "../../runtime/results/displays.ts";
import { changeFrom } from "../../runtime/results/lookup.ts";
import type { Point, Results, RunRecord } from "../../runtime/results/types.ts";

export const HOSTILE = '</script><img src=x onerror="document.body.remove()"> &amp; \\N \u001b[31m\u0000 ]]> -->';

export function block(
  name: string,
  type: string,
  params: JsonObject,
  from: Record<string, string>,
  out?: [ItemType, number],
): GraphBlock {
  const inputs = Object.fromEntries(
    Object.entries(from).map(([port, source]) => [port, { block: source, port: "out" }]),
  );
  return { name, type, params, inputs, outputs: out ? { out: { type: out[0], items: out[1] } } : {} };
}

export function linkGraph(noise: JsonObject = { snr_db: 10 }, filter: Scalar = "hermite"): Graph {
  return {
    groups: [{ name: "tx", type: "afbm_tx" }],
    blocks: [
      block("bits", "random_bits", { count: 1024 }, {}, ["bits", 1024]),
      block("map", "qam_map", { order: 4 }, { in: "bits" }, ["complex", 512]),
      block("tx/place", "place", { size: 128 }, { in: "map" }, ["complex", 1024]),
      block("tx/precode", "daft", { size: 128, c1: 0.01953125, c2: 1.9428e-5 }, { in: "tx/place" }, ["complex", 1024]),
      block("tx/ifft", "ifft", { size: 256 }, { in: "tx/precode" }, ["complex", 2048]),
      block("tx/ppn", "ppn_synthesis", { size: 256, filter, overlap: 1.5 }, { in: "tx/ifft" }, ["complex", 1280]),
      block("peaks", "papr", {}, { in: "tx/ppn" }),
      block("spectrum", "psd", { bins: 4096 }, { in: "tx/ppn" }),
      block("channel", "dd_channel", { paths: 3, max_delay: 16 }, { in: "tx/ppn" }, ["complex", 1296]),
      block("noise", "awgn", noise, { in: "channel" }, ["complex", 1296]),
      block("matrix", "effective_channel", { from: "tx" }, { in: "noise" }),
      block("detect", "lmmse", { from: "tx" }, { in: "noise" }, ["complex", 512]),
      block("symbols", "constellation", { order: 4 }, { in: "detect" }),
      block("leak", "sir", { from: "tx" }, { in: "detect" }),
      block("mine", "my_meter", {}, { in: "detect" }),
      block("demap", "qam_demap", { order: 4 }, { in: "detect" }, ["bits", 1024]),
      block("errors", "ber", {}, { received: "demap", sent: "bits" }),
    ],
  };
}

export function chainGraph(length: number): Graph {
  const blocks = Array.from({ length }, (_, i) =>
    block(`stage${i}`, "multiply_const", { value: 2 }, i > 0 ? { in: `stage${i - 1}` } : {}, ["complex", 100 + i]),
  );
  return { groups: [], blocks };
}

export function berResult(ber: number): JsonObject {
  const bit_errors = Math.round(ber * 1e6);
  return { bits: 1e6, bit_errors, ber, ber_low: 0.8 * ber, ber_high: ber === 0 ? 3e-6 : 1.25 * ber, error_frames: [] };
}

export function paprResult(shift: number): JsonObject {
  const db = Array.from({ length: 41 }, (_, i) => shift + i / 10);
  const probability = db.map((level) => 10 ** (-3 * ((level - shift) / 4) ** 2));
  const ccdf = {
    db,
    probability,
    low: probability.map((p) => 0.8 * p),
    high: probability.map((p) => Math.min(1, 1.2 * p)),
  };
  return { mean_db: shift + 1.25, db_at: { "1e-2": shift + 3.27, "1e-3": shift + 4 }, ccdf };
}

export function psdResult(bins: number, slope = 400): JsonObject {
  const frequency = Array.from({ length: bins }, (_, i) => i / bins - 0.5);
  const skirt = (f: number) => -slope * (Math.abs(f) - 0.25) + 10 * Math.log10(1e-3 + Math.cos(256 * Math.PI * f) ** 2);
  return { frequency, db: frequency.map((f) => (Math.abs(f) <= 0.25 ? 0 : skirt(f))) };
}

/** Paths on diagonals -5 and -11, over a floor of seeded clutter. */
export function channelResult(size: number): JsonObject {
  let state = 1;
  const clutter = () => {
    state = (state * 48271) % 2147483647;
    return -80 + (30 * state) / 2147483647;
  };
  const level = (offset: number) => (offset === -5 ? 0 : offset === -11 ? -6 : clutter());
  const db = Array.from({ length: size }, (_, row) => Array.from({ length: size }, (_, column) => level(row - column)));
  const diagonals = [
    { offset: -5, share: 0.79 },
    { offset: -11, share: 0.2 },
    { offset: 3, share: 0.001 },
  ];
  return { db, diagonals };
}

export function constellationResult(spread: number): JsonObject {
  const part = (bit: number, turn: (angle: number) => number) =>
    Array.from(
      { length: 400 },
      (_, i) => (i & bit ? 1 : -1) * Math.SQRT1_2 + spread * Math.sqrt(i / 400) * turn(2.4 * i),
    );
  return { evm_percent: 100 * spread, re: part(1, Math.cos), im: part(2, Math.sin) };
}

export interface SamplePoint extends Partial<Point> {
  graph?: Graph;
}

export function sampleResults(points: SamplePoint[], run: Partial<RunRecord> = {}): Results {
  const graphs = points.map(({ graph }) => graph ?? linkGraph());
  const names = Object.keys(points[0].variables ?? {});
  const valuesOf = (name: string) => [...new Set(points.map(({ variables }) => variables?.[name] ?? 0))];
  const results: Results = {
    version: 1,
    title: "A link",
    package_version: "0.1.0",
    seed: 7,
    complete: true,
    warnings: [],
    timing: { seconds: 1.25, workers: 2, kernels: "simd" },
    points: points.map(({ graph: _, ...point }) => ({
      variables: {},
      frames: 1000,
      stopped_by: "frames",
      results: {},
      ...point,
    })),
    runs: [
      {
        name: "link",
        label: "A link",
        variables: { overlap: 1.5, ...points[0].variables },
        sweep: Object.fromEntries(names.map((name) => [name, valuesOf(name)])),
        axis: names.at(-1),
        stop: { frames: 1000 },
        plugins: [],
        graph: graphs[0],
        changes: graphs.slice(1).map((graph) => changeFrom(graphs[0], graph)),
        ...run,
      },
    ],
  };
  return withDisplays(results, BUILT_IN);
}

/** For each filter, a BER that falls a decade every 5 dB from 0.1 (the next filter 0.2…), and no errors at 20 dB. */
export function berSweep(filters: Scalar[] = ["hermite", "phydyas"], noiseParam = "snr_db"): Results {
  return sampleResults(
    filters.flatMap((filter, f) =>
      [0, 5, 10, 15, 20].map((level, i) => ({
        variables: { filter, level },
        graph: linkGraph({ [noiseParam]: level }, filter),
        results: { errors: berResult(level === 20 ? 0 : (f + 1) / 10 ** (i + 1)) },
      })),
    ),
  );
}

/** `berSweep` with every other kind of measurement too. */
export function everyMeasurement(filters?: Scalar[]): Results {
  const results = berSweep(filters);
  for (const [i, point] of results.points.entries()) {
    const [f, step] = [Math.floor(i / 5), i % 5];
    Object.assign(point.results, {
      peaks: paprResult(5 + 2 * f),
      spectrum: psdResult(1024, 200 * (f + 1)),
      noise: { snr_db: 5 * step, spectral_efficiency: 1.0667 },
      matrix: channelResult(64 + f),
      symbols: constellationResult(0.5 / (1 + step)),
      leak: { sir_db: 20.33 - 5 * f + step },
      mine: { power: -1.5 * step, locked: true, nested: { note: "fine" }, trace: [1, 2] },
    });
  }
  return results;
}

/** Single-run results as the runs of one study. */
export function study(parts: Record<string, Results>, rest: Partial<Results> = {}): Results {
  const named = Object.entries(parts);
  return {
    ...named[0][1],
    title: "A study",
    runs: named.map(([name, { runs }]) => ({ ...runs[0], name, label: name.toUpperCase() })),
    points: named.flatMap(([run, { points }]) => points.map((point) => ({ run, ...point }))),
    ...rest,
  };
}

/** `HOSTILE` wherever a user's text can go. */
export function hostileResults(): Results {
  const graph = linkGraph({ snr_db: 10 }, HOSTILE);
  graph.blocks.push(block(HOSTILE, HOSTILE, { [HOSTILE]: HOSTILE }, { [HOSTILE]: "detect" }));
  const categories = sampleResults(
    [HOSTILE, "=cmd()"].map((value) => ({
      graph,
      variables: { [HOSTILE]: value },
      results: { errors: berResult(0.01), [HOSTILE]: { [HOSTILE]: HOSTILE } },
    })),
  );
  const words = { title: HOSTILE, caption: HOSTILE };
  return study(
    { sweep: everyMeasurement([HOSTILE, "=cmd()"]), [HOSTILE]: categories },
    {
      title: HOSTILE,
      description: HOSTILE,
      package_version: HOSTILE,
      warnings: [HOSTILE],
      tables: [{ name: HOSTILE, ...words, columns: [HOSTILE], rows: [[HOSTILE]] }],
      figures: [
        {
          name: "ber",
          kind: "ber",
          ...words,
          series: [{ run: "sweep" }],
          x: { label: HOSTILE },
          y: { label: HOSTILE },
        },
        { name: HOSTILE, kind: "ber", series: [{ run: HOSTILE, label: HOSTILE }] },
        { name: "../map", kind: "effective_channel", series: [{ run: "sweep" }] },
        { name: "chain", kind: "flowgraph", series: [{ run: HOSTILE, block: "tx", label: HOSTILE }] },
      ],
    },
  );
}
