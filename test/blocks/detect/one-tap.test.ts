import { describe, expect, it } from "vitest";
import { BUILT_IN } from "../../../host/built-in.ts";
import { nodeHost } from "../../../host/node-host.ts";
import { loadExperiment } from "../../../runtime/experiment/prepare.ts";
import { loadGraph, operatorOf, relativeError, resultsOf } from "../../support/graph.ts";
import { errorOverVariance, qamSource, tapped } from "../../support/wires.ts";

const linkOf = (name, middle, params = {}, L = 128) => {
  const N = 2 * L;
  const rx = {
    ofdm: { rx: { type: "ofdm_rx", L, N } },
    fbmc: {
      ppn: { type: "ppn_analysis", size: N, slots: 8, filter: "phydyas", overlap: 4 },
      fft: { type: "fft", size: N },
      unpad: { type: "spectral_unpad", size: L, padded_size: N },
    },
  }[name];
  const detect = { type: "one_tap", from: "tx", ...params };
  return { ...qamSource(), tx: { type: `${name}_tx`, L, N }, ...middle, ...rx, detect };
};
const fading = (max_doppler, doppler_period = 256) => ({ type: "dd_channel", max_doppler, doppler_period });
const WIRES = ["map", "detect", "detect.variance"];

async function shippedBer(name, set, frames) {
  const { points } = await resultsOf(await loadExperiment(name, { host: nodeHost, registry: BUILT_IN, set, frames }));
  return points[0].results.errors.ber;
}

/** QPSK in Rayleigh fading, at this mean SNR. */
const rayleigh = (snr) => (1 - Math.sqrt(snr / (2 + snr))) / 2;

describe("one_tap", () => {
  it("divides by the diagonal of the dense matrix", async () => {
    const { bits, map, detect, ...link } = linkOf("ofdm", { channel: fading(0.5, 64) }, { exact: true }, 32);
    const [y, out] = await tapped({ bits, map, ...link, detect }, ["rx", "detect"]);
    const { forward } = await operatorOf(link, 128);
    const wanted = Array.from({ length: 128 }, (_, k) => {
      const [re, im] = forward(new Float32Array(256).fill(1, 2 * k, 2 * k + 1)).subarray(2 * k);
      return [y[2 * k] * re + y[2 * k + 1] * im, y[2 * k + 1] * re - y[2 * k] * im].map(
        (part) => part / (re * re + im * im),
      );
    });
    expect(relativeError(out, wanted.flat())).toBeLessThan(1e-5);
  });

  it.each(
    ["ofdm", "fbmc"].flatMap((name) =>
      [
        [0, 32],
        [0.01, 31],
        [0.3, 64],
        [2, 31],
      ].map((each) => [name, ...each]),
    ),
  )(
    "has taps for %s at a Doppler of %f with L = %d that are within -37 dB of the exact ones",
    async (name, doppler, L) => {
      // Without its first stage FBMC is square, so that its taps are the input over the output.
      const tapsOf = async (exact) => {
        const { bits, map, tx, ...rest } = linkOf(name, { channel: fading(doppler, 2 * L) }, { exact }, L);
        const square = {
          bits: { ...bits, count: 16 * L },
          map,
          tx: { type: "spectral_pad", size: L, padded_size: 2 * L },
          ifft: { type: "ifft", size: 2 * L },
          bank: { type: "ppn_synthesis", size: 2 * L, filter: "phydyas", overlap: 4 },
        };
        const chain = name === "ofdm" ? { bits, map, tx, ...rest } : { ...square, ...rest };
        const [y, x] = await tapped(chain, [Object.keys(chain).at(-2), "detect"], { frames: 3 });
        return y.map((_, i) => {
          const k = i & ~1;
          const part = i === k ? y[k] * x[k] + y[k + 1] * x[k + 1] : y[k + 1] * x[k] - y[k] * x[k + 1];
          return part / (x[k] ** 2 + x[k + 1] ** 2);
        });
      };
      expect(20 * Math.log10(relativeError(await tapsOf(false), await tapsOf(true)))).toBeLessThan(-37);
    },
  );

  it.each([0.7, Math.PI / 2])("loses nothing of FBMC on a flat channel of phase %f", async (phase) => {
    const channel = { type: "multiply_const", value: [0.5 * Math.cos(phase), 0.5 * Math.sin(phase)] };
    const [sent, out] = await tapped(linkOf("fbmc", { channel }), WIRES);
    // The PHYDYAS filter's own interference is at -65 dB.
    expect(relativeError(out, sent)).toBeLessThan(1e-3);
    const [, , variance] = await tapped(linkOf("fbmc", { channel, noise: { type: "awgn", snr_db: 10 } }), WIRES);
    expect(relativeError(variance, new Array(512).fill(0.4))).toBeLessThan(0.01);
  });

  it.each(["ofdm", "fbmc"])("gives the variance of %s's noise and interference", async (name) => {
    const link = linkOf(name, { channel: fading(0.2), noise: { type: "awgn", snr_db: 15 } });
    expect(Math.abs(errorOverVariance(...(await tapped(link, WIRES, { frames: 40 }))) - 1)).toBeLessThan(0.05);
  });

  it.each(["ofdm", "fbmc"])("gives %s the Rayleigh BER in static multipath", async (name) => {
    const ber = await shippedBer(`${name}_one_tap_link`, { snr_db: 10, max_doppler: 0, max_delay: 8, paths: 9 }, 400);
    expect(Math.abs(ber / rayleigh(10) - 1)).toBeLessThan(0.08);
  });

  it("has the floor that the interference between OFDM's subcarriers predicts", async () => {
    // A path shifted by f = f_max·cos θ keeps sinc²(f) of its energy on its subcarrier, and the rest leaks.
    const shifts = Array.from({ length: 100 }, (_, i) => Math.PI * 0.1 * Math.cos((Math.PI * (i + 0.5)) / 100));
    const kept = shifts.reduce((sum, x) => sum + (Math.sin(x) / x) ** 2, 0) / shifts.length;
    const ber = await shippedBer("ofdm_one_tap_link", { snr_db: 100, max_doppler: 0.1, paths: 17 }, 400);
    expect(Math.abs(ber / rayleigh(kept / (1 - kept)) - 1)).toBeLessThan(0.15);
  });

  it("gives 0 and no confidence where nothing arrives", async () => {
    const [, out, variance] = await tapped(
      linkOf("ofdm", { channel: { type: "multiply_const", value: 0 }, noise: { type: "awgn", snr_db: 10 } }),
      WIRES,
    );
    expect([out.every((x) => x === 0), Math.min(...variance) > 1e20]).toEqual([true, true]);
  });

  it.each(["ofdm", "fbmc"])("is refused on the received samples of %s", async (name) => {
    const { bits, map, tx, detect } = linkOf(name, {});
    await expect(tapped({ bits, map, tx, channel: fading(0), detect }, [])).rejects.toThrow(
      "an item for each subcarrier",
    );
  });

  it("is refused behind the block that takes OQAM's real part", async () => {
    const { bits, map, tx, detect } = linkOf("fbmc", {});
    const chain = { bits, map, tx, channel: fading(0), rx: { type: "fbmc_rx" }, detect };
    await expect(loadGraph({ blocks: chain })).rejects.toThrow("takes a real part");
  });
});
