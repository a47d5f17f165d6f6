import type { JsonObject } from "../block/json.ts";
import type { StopReason, StopRule } from "../results/types.ts";

const DEFAULT_FRAMES = 1000;
const DEFAULT_MOST_FRAMES = 1_000_000;
export const ERROR_RULES = ["frame_errors", "bit_errors", "relative_width"] as const;

export function countsOnErrors(rule: StopRule): boolean {
  return ERROR_RULES.some((name) => rule[name] !== undefined);
}

/** Every run ends: at the end of its input if it has one, and otherwise after some number of frames. */
export function withDefaults(rule: StopRule, readsInput: boolean): StopRule {
  if (readsInput || rule.frames !== undefined || rule.max_frames !== undefined) return rule;
  const least = rule.min_frames ?? 0;
  return countsOnErrors(rule)
    ? { ...rule, max_frames: Math.max(least, DEFAULT_MOST_FRAMES) }
    : { ...rule, frames: Math.max(least, DEFAULT_FRAMES) };
}

export function frameLimit(rule: StopRule): { frames: number; reason: StopReason } {
  return rule.frames === undefined
    ? { frames: rule.max_frames ?? Infinity, reason: "max_frames" }
    : { frames: rule.frames, reason: "frames" };
}

/**
 * How far the nearest rule on errors has got, where 1 or more means that it is met. Every block
 * that counts errors must meet some rule. `counts` are those blocks' results.
 */
export function errorProgress(rule: StopRule, counts: JsonObject[]): { share: number; reason?: StopReason } {
  const nearest = counts.map((result) => {
    const shares = ERROR_RULES.flatMap((reason) => {
      const target = rule[reason];
      return target === undefined ? [] : [{ reason, share: shareOf(reason, target, result) }];
    });
    return shares.find(({ share }) => share >= 1) ?? shares.sort((a, b) => b.share - a.share)[0] ?? { share: 0 };
  });
  return nearest.sort((a, b) => a.share - b.share)[0] ?? { share: 0 };
}

function shareOf(name: (typeof ERROR_RULES)[number], target: number, result: JsonObject): number {
  if (name !== "relative_width") return Number(result[name]) / target;
  // The confidence interval's width falls as 1/√frames.
  const width = (Number(result.ber_high) - Number(result.ber_low)) / Number(result.ber);
  return Number(result.ber) > 0 ? (target / width) ** 2 : 0;
}

/** Whether the BER is below `skip_below`. With no errors, the upper confidence limit is used instead. */
export function isUnderTarget({ skip_below }: StopRule, counts: JsonObject[]): boolean {
  if (skip_below === undefined || counts.length === 0) return false;
  return counts.every(({ ber, ber_high }) => Number(ber === 0 ? ber_high : ber) < skip_below);
}
