import { defineBlock } from "../../../runtime/block/define.ts";
import { curvesOf } from "../../../runtime/block/display.ts";
import { SILENCE_DB } from "../levels.ts";
import { periodogram, periodogramBytes } from "./periodogram.ts";
import { binsOf, check, params, review, settle, windowOf } from "./psd-params.ts";
import { psdResult } from "./psd-result.ts";
import { segmenter } from "./segments.ts";

/** The power in each bin. Until a stream has filled a segment, it is that of the samples so far, as one burst. */
type State = number[] | { short: number[] };

export const psd = defineBlock({
  name: "psd",
  summary: "Measures the power spectral density (PSD), averaged over frames, with occupied bandwidth, ACLR and OOBE.",
  help: `\`S(f) = Σ |Σ w[n] x[n] exp(-j2πfn)|²\`, summed over frames and given in dB below its peak. The window w spans the frame.
That is the \`periodogram\`, which suits whole bursts. A stream gets \`welch\`: the same sum over segments of \`bins\` samples
that overlap by half, under a Hann window, in order on one worker. A stream is what comes from a file, a \`signal_source\`
or a block that keeps state, such as a filter. One that fills no segment is taken as a burst, with a warning.

A frame shorter than \`bins\` is padded with zeros. A longer one is still transformed whole, and each bin gets the power
of the frequencies nearest to it, so no sample and no tone is lost. Single precision limits the range to about 140 dB.
A bin with no power reads ${SILENCE_DB} dB.

The adjacent channel leakage ratio (ACLR) is \`∫ S(f) df\` over the assigned channel, divided by the same over
an adjacent channel of the same width. Both channels have rectangular filters. An adjacent channel that extends past the
Nyquist frequency is not measured, and a warning says so.`,
  params,
  inputs: { in: "complex" },
  stateful: ({ estimator }) => estimator === "welch",
  settle,
  check,
  review: (settings, { inputs }) => review(settings, inputs.in.items),
  footprint(settings, { inputs }) {
    const bins = binsOf(settings, inputs.in.items);
    return {
      bytes: periodogramBytes(settings.estimator === "welch" ? bins : inputs.in.items, bins),
      numbers: 2 * bins,
    };
  },
  create(settings, { inputs, memory }) {
    const [size, window] = [binsOf(settings, inputs.in.items), windowOf(settings)];
    const sums = periodogram(memory, settings.estimator === "welch" ? size : inputs.in.items, size, window);
    if (settings.estimator !== "welch") return { work: ({ in: x }) => sums.add(x), collect: sums.take };
    const { add, progress, held } = segmenter(
      { size, window, overlap: 0.5, sample_rate: undefined },
      inputs.in,
      sums.add,
    );
    return {
      work: ({ in: x }) => add(x),
      collect(): State {
        if (progress.segments > 0) return sums.take();
        sums.add(held(), false);
        return { short: sums.take() };
      },
    };
  },
  measure: {
    merge: (a: State, b: State) => (Array.isArray(a) && Array.isArray(b) ? a.map((power, k) => power + b[k]) : b),
    result: (state, settings) =>
      Array.isArray(state)
        ? psdResult(state, settings)
        : psdResult(state.short, { ...settings, estimator: "periodogram", window: "none" }),
    warnings: ({ estimator, db }, settings) => [
      estimator !== settings.estimator && {
        message: `its input is a stream of fewer than ${(db as number[]).length} samples, which fill no segment, so it was taken as one burst whose edges add to the leakage`,
        fix: "give it more samples or fewer bins; if it is a burst, set estimator to periodogram",
      },
    ],
    fields: {
      estimator: "The estimator that was used: `periodogram` or `welch`.",
      window: "The window that was used.",
      frequency: "Each bin's frequency in cycles/sample, ascending from -0.5 (half a bin higher if `bins` is odd).",
      db: "Each bin's level, 0 at the peak.",
      occupied_bandwidth:
        "The width, in cycles/sample, that holds `occupied_share` of the power and leaves as much below it as above.",
      oobe_db:
        "With `oobe_offset` or `out_of_band`: the out-of-band emission (OOBE), which is the highest level in that range, on either side, if a bin lies there.",
      aclr_db:
        "With `band`, if both adjacent channels fit under Nyquist: the ACLR of the worse side. Higher is better.",
      aclr_lower_db: "The ACLR towards lower frequencies, if that channel fits.",
      aclr_upper_db: "The ACLR towards higher frequencies, if that channel fits.",
    },
    display: {
      quantities: {
        db: { label: "normalised PSD", unit: "dB" },
        occupied_bandwidth: { label: "occupied bandwidth", unit: "cycles/sample" },
        oobe_db: { label: "OOBE", unit: "dB", title: "Out-of-band emission", format: ".2f" },
        aclr_db: { label: "ACLR", unit: "dB", title: "Adjacent channel leakage ratio", format: ".2f" },
        aclr_lower_db: { label: "lower ACLR", unit: "dB", title: "Adjacent channel leakage ratio", format: ".2f" },
        aclr_upper_db: { label: "upper ACLR", unit: "dB", title: "Adjacent channel leakage ratio", format: ".2f" },
      },
      columns: ["occupied_bandwidth", "oobe_db", "aclr_db"],
      figures: {
        psd: { shape: "spectrum", title: "Power spectral density" },
        ...curvesOf(["occupied_bandwidth", "oobe_db", "aclr_db"]),
      },
      csv: { psd: { columns: ["frequency", "db"] } },
    },
  },
});
