import type { Findings, Surroundings } from "../../runtime/block/define.ts";
import type { JsonObject } from "../../runtime/block/json.ts";
import type { Params } from "../../runtime/block/params.ts";
import { order } from "../mapping/qam-map.ts";
import { reviewProbes } from "../measure/system/probe.ts";
import { FROM, TOLERANCE } from "./detector.ts";

/** A prime, so that a comb does not meet the same subcarrier in every slot. */
const DEFAULT_PROBES = 7;

export const params = {
  from: FROM,
  order: { ...order, description: "The modulation order. Above 4, the bias is computed separately for each symbol." },
  unbiased: {
    type: "boolean",
    default: true,
    description: "Remove the LMMSE bias, by dividing the estimate by its gain μ.",
  },
  probes: {
    anyOf: [
      { type: "integer", minimum: 0 },
      { type: "string", enum: ["all"] },
    ],
    optional: true,
    description: `The number of extra solves per frame that estimate each symbol's gain and variance. A prime works best. \`all\` is exact, and 0 uses one gain for the whole frame. By default ${DEFAULT_PROBES} above order 4, and otherwise 0.`,
  },
  tolerance: {
    ...TOLERANCE,
    formerDefault: 1e-3,
    description:
      "When to stop the solver. `auto` stops once its error is far below the detection error, at any SNR. A number is the relative residual at which to stop.",
  },
  max_iterations: {
    type: "integer",
    minimum: 1,
    maximum: 100_000,
    default: 10_000,
    formerDefault: 200,
    description: "The maximum number of conjugate-gradient iterations per solve.",
  },
} as const;

type Settings = Params<typeof params>;

export function probesOf({ order, probes }: Settings): number {
  return probes === "all" ? Infinity : (probes ?? (order > 4 ? DEFAULT_PROBES : 0));
}

/** Whether the whole frame shares one gain and variance by default, rather than by an explicit `probes: 0`. */
export function hasOneGain({ order, probes }: Settings | JsonObject): boolean {
  return probes === undefined && Number(order) <= 4;
}

export function review(settings: Settings, { upstream, system }: Pick<Surroundings, "upstream" | "system">): Findings {
  const mapper = upstream.find(({ type }) => type === "qam_map");
  const mapped = Number(mapper?.params.order);
  const solves = Math.min(probesOf(settings), system?.input.items ?? 0);
  return [
    ...reviewProbes("probes", solves, system?.output.items ?? 0, "use fewer probes, or a smaller frame"),
    settings.unbiased &&
      mapped > 4 &&
      hasOneGain(settings) && {
        param: "order",
        message: `"${mapper?.name}" maps ${mapped}-QAM, but with order ${settings.order} a frame gets one gain, which leaves its symbols biased in a selective channel`,
        fix: `set order: ${mapped}, or probes: 0 if one gain is what you want`,
        warning: true,
      },
  ];
}
