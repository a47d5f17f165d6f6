import { BUILT_IN } from "../../../host/built-in.ts";
import { testBlock } from "../../../library/testing/block.ts";
import { runGraph } from "../../support/graph.ts";

export const C = 299_792_458;
/** A sample of delay is 10 m, and a shift of one cycle in 256 samples is 20 m/s. */
export const RADIO = { sample_rate: C / 20, carrier: (C * C) / (20 * 256 * 40) };
export const SEARCH = { ...RADIO, max_range: 150, max_velocity: 60 };

/** Frames of about 270 samples. */
export const SMALL = {
  afbm: { type: "afbm_tx", L: 32, P: 48, N: 64, K: 6 },
  afdm: { type: "afdm_oversampled_tx", L: 32, N: 64, K: 4, prefix: 4 },
  ofdm: { type: "ofdm_tx", L: 16, N: 64, K: 4, prefix: 4 },
};

export const block = (type, test) => testBlock(BUILT_IN.get(type), test);

/** The echoes by their definition, in double precision. Each target is [range, velocity, re, im]. */
export function denseEcho(x, targets, items) {
  const y = new Float64Array(2 * items);
  for (const [range, velocity, re, im] of targets) {
    const [delay, shift] = [((2 * range) / C) * RADIO.sample_rate, (2 * velocity * RADIO.carrier) / C];
    for (let n = 0; n < items; n++) {
      let [a, b] = [0, 0];
      for (let m = 0; m < x.length / 2; m++) {
        const t = Math.PI * (n - delay - m);
        const sinc = t === 0 ? 1 : Math.sin(t) / t;
        a += sinc * x[2 * m];
        b += sinc * x[2 * m + 1];
      }
      const angle = (2 * Math.PI * shift * n) / RADIO.sample_rate;
      const [c, d] = [re * Math.cos(angle) - im * Math.sin(angle), re * Math.sin(angle) + im * Math.cos(angle)];
      y[2 * n] += a * c - b * d;
      y[2 * n + 1] += a * d + b * c;
    }
  }
  return y;
}

/** A Gaussian pulse of deviation `width` in power, whose frequency rises by `rate` cycles per sample each sample. */
export function chirpPulse(items, width, rate) {
  return Float32Array.from({ length: 2 * items }, (_, i) => {
    const t = (i >> 1) - items / 2;
    return Math.exp(-(t * t) / (4 * width * width)) * (i % 2 ? Math.sin : Math.cos)(Math.PI * rate * t * t);
  });
}

/** A transmitter, a scene and noise, with `blocks` behind them. Those that take them get `sent` and `truth`. */
export function radarGraph({ tx = SMALL.afbm, scene = {}, snr_db = 0, blocks, wires = [], frames = 1 }) {
  const ports = (name) => Object.keys(BUILT_IN.get(blocks[name].type).inputs);
  const sources = { in: "noise", sent: "tx", truth: "scene.truth" };
  return {
    blocks: {
      bits: { type: "random_bits" },
      map: { type: "qam_map" },
      tx,
      scene: { type: "target_scene", targets: [], ...RADIO, ...scene },
      noise: { type: "awgn", snr_db },
      ...blocks,
    },
    connections: [
      "bits -> map -> tx -> scene -> noise",
      ...Object.keys(blocks).flatMap((name) =>
        ports(name).flatMap((port) => (sources[port] ? [`${sources[port]} -> ${name}.${port}`] : [])),
      ),
      ...wires,
    ],
    stop: { frames },
  };
}

export async function radar(settings) {
  return (await runGraph(radarGraph(settings))).points[0].results;
}
