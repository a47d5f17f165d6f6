import { PULSE_SPAN } from "../../dsp/filter/design.ts";
import { bitsPerSymbol, qamDemap } from "../../dsp/mapping/qam.ts";
import { softDemapper } from "../../dsp/mapping/qam-llr.ts";
import { defineBlock, type Findings } from "../../runtime/block/define.ts";
import type { GraphBlock } from "../../runtime/block/graph.ts";
import { hasOneGain } from "../detect/lmmse-params.ts";
import { order } from "./qam-map.ts";

/** A pulse shaper with no tail cuts the first pulse in half, which only a constellation of one amplitude survives. */
function reviewFirstPulse(order: number, upstream: readonly GraphBlock[]): Findings {
  const shaper = upstream[upstream.findIndex(({ type }) => type === "qam_map") - 1];
  if (order <= 4 || shaper?.type !== "resample") return [];
  const { design, tail, span = PULSE_SPAN } = shaper.params;
  const half = Math.ceil(Number(span) / 2);
  return [
    design === "root_raised_cosine" &&
      !tail && {
        message: `"${shaper.name}" cuts off the start of the first pulses, which can give a few bit errors even with no noise`,
        fix: `set tail: true${2 * half === span ? "" : ` and span: ${2 * half}`} on "${shaper.name}", and put a skip with items: ${half} in front of this block`,
        warning: true,
      },
  ];
}

export const qamDemapper = defineBlock({
  name: "qam_demap",
  summary: "Gives the bits of the QAM point nearest to each sample, or each bit's log-likelihood ratio.",
  help: `Hard decisions: the bits b that minimise \`|x - qam_map(b)|\`. The input is not rescaled, so above order 4 it
must come at the mapper's own scale, a mean symbol energy of 1.

With \`soft\`, the output is real: \`LLR = ln(P(b = 0 | x) / P(b = 1 | x))\`, so **positive means 0**, in the order of the
bits. Points s are equally likely, with \`p(x | s) ∝ exp(-|x - s|² / v)\`. The variance v of the complex error comes from
the input \`variance\`, one for each symbol, or from \`noise_variance\`. A v below 1e-12 counts as 1e-12.`,
  params: {
    order,
    soft: { type: "boolean", default: false, description: "Give LLRs in place of bits." },
    max_log: { type: "boolean", default: false, description: "For LLRs, keep only the largest term of each sum." },
    noise_variance: {
      type: "number",
      minimum: 0,
      optional: true,
      description: "For LLRs, the error variance of every symbol, in place of the input `variance`.",
    },
  },
  inputs: { in: "complex", variance: "real?" },
  outputs: { out: "any" },
  types: ({ soft }) => ({ out: soft ? "real" : "bits" }),
  sizes: ({ order }, { in: symbols }) => ({ out: symbols * bitsPerSymbol(order) }),
  review({ order, soft, noise_variance }, { inputs: { variance }, upstream }) {
    const [[detector], pulses] = [upstream, reviewFirstPulse(order, upstream)];
    if (!soft) return pulses;
    return [
      ...pulses,
      variance === undefined &&
        noise_variance === undefined && {
          param: "soft",
          message: "LLRs need the variance of the symbols' errors",
          fix: "connect a detector's output `variance` to this block's input `variance`, or set noise_variance",
        },
      variance !== undefined &&
        noise_variance !== undefined && {
          param: "noise_variance",
          message: `it has both an input \`variance\` and a noise_variance of ${noise_variance}`,
          fix: "remove one of them",
        },
      variance !== undefined &&
        detector?.type === "lmmse" &&
        hasOneGain(detector.params) && {
          message: `"${detector.name}" gives one variance for the whole frame, so LLRs are too sure of faded symbols`,
          fix: `set probes: 31 on "${detector.name}", or probes: 0 if one variance is what you want`,
          warning: true,
        },
    ];
  },
  create({ order, soft, max_log, noise_variance = 0 }) {
    if (!soft) return { work: ({ in: x }, { out: bits }) => qamDemap(x, order, bits as Uint8Array) };
    const demap = softDemapper(order, max_log);
    return {
      work({ in: x, variance }, { out: llrs }) {
        for (let i = 0; 2 * i < x.length; i++) {
          const v = variance ? variance[i] : noise_variance;
          if (v < 0) throw new RangeError(`the variance of symbol ${i} is negative: ${v}`);
          demap(llrs as Float32Array, x, i, v);
        }
      },
    };
  },
});
