import { describe, expect, it } from "vitest";
import { defineBlock } from "../../../runtime/block/define.ts";
import { relativeError, through } from "../../support/graph.ts";
import { link, PATHS, pathItems, tapped } from "./support.ts";

const SIZES = { L: 32, N: 64, K: 2, prefix: 16 };
const SLOW = [
  { gain: [0.7, -0.3], delay: 0.4, doppler: 0.05 },
  { gain: [-0.2, 0.3], delay: 5, doppler: -0.1 },
  { gain: [0.1, 0.1], delay: 5, doppler: 0.02 },
];
const base = { tx: { type: "ofdm_tx", ...SIZES }, channel: { type: "dd_channel", paths: SLOW } };

function sourceOf(name, type, values, items) {
  const create = () => ({ work: (_, { out }) => out.set(values) });
  return defineBlock({
    name,
    summary: "Gives fixed items.",
    outputs: { out: type },
    sizes: () => ({ out: items }),
    create,
  });
}

describe("paths take the place of the channel", () => {
  it.each(["lmmse", "ep", "gabp", "matched_filter", "one_tap"])("in %s", async (type) => {
    const turned = SLOW.map(({ gain: [re, im], ...path }) => ({ ...path, gain: [-re, -im] }));
    const sources = [SLOW, turned].map((paths, i) => sourceOf(`paths_${i}`, "paths", pathItems(paths), 3));
    const detector = { type, from: "pilots" };
    const front = type === "one_tap" ? "rx" : "noise";
    const graph = link(
      {
        ...base,
        rx: { type: "ofdm_rx", ...SIZES },
        ...Object.fromEntries(sources.map(({ name }) => [name, { type: name }])),
        known: detector,
        told: detector,
        misled: detector,
      },
      [
        "noise -> rx",
        ...["known", "told", "misled"].map((name) => `${front} -> ${name}`),
        "paths_0 -> told.paths",
        "paths_1 -> misled.paths",
      ],
    );
    const [known, told, misled] = (await tapped(graph, ["known", "told", "misled"], { blocks: sources })).wires;
    expect(known).toHaveLength(2 * 56);
    // EP's probes are drawn by the block's name.
    expect(relativeError(told, known)).toBeLessThan(type === "ep" ? 0.05 : 2e-3);
    expect(relativeError(misled, known)).toBeGreaterThan(1.5);
  });

  it("and noise_variance that of the noise", async () => {
    const one = [{ gain: [1, 0], delay: 0, doppler: 0 }];
    const blocks = [sourceOf("one", "paths", pathItems(one), 1), sourceOf("level", "real", [0.25], 1)];
    const graph = link(
      {
        tx: { type: "ifft", size: 64 },
        channel: { type: "dd_channel", paths: one },
        one: { type: "one" },
        level: { type: "level" },
        detect: { type: "lmmse", from: "pilots" },
      },
      ["noise -> detect", "one -> detect.paths", "level -> detect.noise_variance"],
    );
    expect((await tapped(graph, ["detect.variance"], { blocks })).wires[0][0]).toBeCloseTo(0.25, 4);
  });
});

describe("pilots", () => {
  it("lead each group, with the values given, and are removed again", async () => {
    const [x, layout] = [Float32Array.of(1, 2, 3, 4), { spacing: 3, length: 2 }];
    const insert = { type: "insert_pilots", ...layout, values: [1, [0, 1], -1], boost_db: 20 };
    expect([...(await through(x, { insert }))]).toEqual([10, 0, 0, 10, 1, 2, -10, 0, 10, 0, 3, 4]);
    expect(await through(x, { insert, remove: { type: "remove_pilots", ...layout } })).toEqual(x);
  });

  it("are by default the QPSK symbols of the documented bits", async () => {
    const bits = [..."100110101100011"].map(Number);
    while (bits.length < 15 + 64) bits.push(bits.at(-14) ^ bits.at(-15));
    const y = await through(new Float32Array(64), { insert: { type: "insert_pilots", spacing: 2 } });
    const expected = await through(Uint8Array.from(bits.slice(15)), { map: { type: "qam_map" } });
    expect(y.filter((_, i) => i % 4 < 2)).toEqual(expected);
  });

  it("count in Eb/N0 and in the rate", async () => {
    const blocks = { pilots: { type: "insert_pilots", boost_db: 10 }, tx: { type: "ifft", size: 64 } };
    const { noise } = (await tapped(link(blocks), [])).results;
    expect(noise.ebn0_db).toBeCloseTo(15 + 10 * Math.log10((7 + 10) / 14), 2);
    expect(noise.bits_per_sample).toBe(14 / 8);
  });

  it("leave no trace in a detector that knows them, also behind a matched filter", async () => {
    const detected = async (boost_db) => {
      const detector = (type) => ({ type, from: "pilots" });
      const blocks = {
        ...base,
        pilots: { type: "insert_pilots", boost_db },
        channel: { type: "dd_channel", paths: PATHS },
        direct: detector("lmmse"),
        matched: detector("matched_filter"),
        behind: detector("lmmse"),
      };
      const graph = link(blocks, ["noise -> direct", "noise -> matched -> behind"]);
      return (await tapped(graph, ["direct", "matched", "behind"])).wires;
    };
    const [weak, strong] = [await detected(-100), await detected(20)];
    for (const i of [0, 1, 2]) expect(relativeError(strong[i], weak[i])).toBeLessThan(5e-3);
  });
});
