import { createDelayLine } from "../../../dsp/channel/delay-line.ts";
import { applyPrefixChirp, fillDoppler, fixedPaths, type Path, randomPaths } from "../../../dsp/channel/paths.ts";
import { defineBlock } from "../../../runtime/block/define.ts";
import { DEFAULT_SAMPLE_RATE } from "../radio.ts";
import { check, reviewSize, reviewStream, tableOf } from "./dd-check.ts";
import { fractionalPath, modelOf, pathsOf, spreadOf, stylesOf, tailOf } from "./dd-model.ts";
import { params } from "./dd-params.ts";
import { instanceOf } from "./line-instance.ts";
import { reviewTransmitter } from "./review.ts";

export const ddChannel = defineBlock({
  name: "dd_channel",
  summary:
    "A doubly dispersive (delay-Doppler) multipath channel: each path has its own gain, delay and Doppler shift.",
  help: `\`y[n] = Σ h · exp(+j2π f n / doppler_period) · x[n - l]\`, summed over paths with gain h, delay l and
Doppler shift f. Each frame is a separate burst: n restarts from 0, and there is no interference between frames.

In \`linear\` mode (linear convolution), x is zero outside the frame, and the output is \`max_delay\` samples longer
than the input. In \`circular\` mode the frame keeps its M samples, as if a cyclic or chirp-periodic prefix had been
added and removed: \`x[-m] = x[M - m] · exp(-j2π c1 (M² - 2Mm))\`, with c1 = \`prefix_chirp\`.

If \`paths\` is a number, each frame draws new random paths. They have distinct integer delays from 0 to
\`max_delay\`, Rayleigh fading gains CN(0, 1/\`paths\`), and Jakes Doppler shifts \`f = max_doppler · cos θ\` with θ
uniform.

If \`paths\` is a list, the paths are fixed and their gains are not normalised. In linear mode they may have
fractional delays. These are interpolated as in \`tdl_channel\`, and the response extends 8 samples beyond the delay.

Give delays and Doppler shifts either in samples and cycles, or in physical units (seconds, Hz and km/h) with
\`sample_rate\` and \`carrier\`. A speed v gives the Doppler shift \`carrier · v / c\`.

The block warns if the transmitter's prefix is shorter than the longest delay. It also warns if the chirp rate c1
breaks the AFDM orthogonality condition, so that two paths can overlap in the DAFT domain. After an IDAFT of size P, a
path lies on diagonal \`f - 2·P·c1·l\` (modulo P) of the effective channel matrix, with f in subcarrier spacings and l
in samples of that transform.`,
  params,
  inputs: { in: "complex" },
  outputs: { out: "complex" },
  linear: true,
  channel: true,
  wholeFrames: true,
  defaultRate: (settings) => (stylesOf(settings).physical ? DEFAULT_SAMPLE_RATE : undefined),
  check,
  accepts: (settings) => ({ in: settings.mode === "circular" ? { atLeast: spreadOf(settings).delay + 1 } : {} }),
  sizes: (settings, { in: items }) => ({ out: items + tailOf(settings) }),
  review: (settings, { inputs, upstream, framing }) => [
    ...reviewSize(settings, inputs.in.items),
    ...reviewTransmitter(pathsOf(settings), upstream, settings.mode === "circular"),
    ...(framing === "stream" ? reviewStream(settings, inputs.in.items) : []),
  ],
  footprint: (settings, { inputs }) => ({ bytes: tableOf(settings, inputs.in.items).bytes }),
  create(settings, { inputs, memory, random }) {
    const { paths, prefix_chirp } = settings;
    const model = modelOf(settings);
    const { listed, maxDoppler, period } = model;
    if (fractionalPath(model)) return instanceOf(fixedPaths(memory, inputs.in.items, listed, period, tailOf(settings)));
    const circular = settings.mode === "circular";
    const maxDelay = circular ? spreadOf(settings).delay : tailOf(settings);
    const taps = typeof paths === "number" ? paths : paths.length;
    const line = createDelayLine(memory, { items: inputs.in.items, taps, maxDelay, circular });
    const tune = (chosen: readonly Path[]) => {
      for (let p = 0; p < chosen.length; p++) {
        const weights = line.tap(p, chosen[p].delay);
        fillDoppler(weights, chosen[p], period);
        if (circular && prefix_chirp !== 0) applyPrefixChirp(weights, chosen[p].delay, prefix_chirp);
      }
    };
    const draw = typeof paths === "number" ? randomPaths(random, paths, maxDelay, maxDoppler) : undefined;
    tune(listed);
    return { begin: draw && (() => tune(draw())), ...instanceOf(line) };
  },
});
