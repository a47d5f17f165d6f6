import {
  type ErrorTally,
  emptyTally,
  errorRateInterval,
  mergeTallies,
  tallyFrame,
} from "../../dsp/statistics/error-rate.ts";
import { countDifferences } from "../../dsp/vector.ts";
import { defineBlock } from "../../runtime/block/define.ts";
import { curvesOf } from "../../runtime/block/display.ts";
import { joinOpenings, lagOf, OPENING_BITS, type Opening } from "./bit-lag.ts";

interface Errors {
  tally: ErrorTally;
  firstFrames: number[];
  opening?: Opening;
}

const NAMED_FRAMES = 8;
const NEAR_CHANCE = 0.35;

export const ber = defineBlock({
  name: "ber",
  summary: "Measures the bit error rate (BER) and the frame error rate (FER) by Monte Carlo counting.",
  help: `\`ber = bit_errors / bits\`. Its 95% confidence interval treats frames as the independent trials, because errors in fading
come in bursts. With no errors in n frames, \`ber_high\` is \`1 - 0.025^(1/n)\`, about 3.7/n, which holds however the errors
would cluster. Where a last frame is shorter on one port, the padding on the other is not counted.`,
  inputs: { sent: "bits", received: "bits" },
  create(_, context) {
    let state: Errors = { tally: emptyTally(), firstFrames: [] };
    return {
      work({ sent, received }) {
        const bits = Math.min(sent.length, received.length);
        if (bits === 0) return;
        const errors = sent.length === bits ? countDifferences(sent, received) : countDifferences(received, sent);
        tallyFrame(state.tally, errors, bits);
        if (errors > 0 && state.firstFrames.length < NAMED_FRAMES) state.firstFrames.push(context.frame);
        const wanted = Math.min(bits, OPENING_BITS - context.frame * context.inputs.sent.items);
        if (wanted <= 0) return;
        const textOf = (port: Uint8Array) => port.subarray(0, wanted).join("");
        state.opening = joinOpenings(state.opening, { sent: textOf(sent), received: textOf(received) });
      },
      collect() {
        const done = state;
        state = { tally: emptyTally(), firstFrames: [] };
        return done;
      },
    };
  },
  measure: {
    countsErrors: true,
    merge: (a: Errors, b: Errors) => ({
      tally: mergeTallies(a.tally, b.tally),
      firstFrames: [...a.firstFrames, ...b.firstFrames].slice(0, NAMED_FRAMES),
      opening: joinOpenings(a.opening, b.opening),
    }),
    result({ tally, firstFrames, opening }) {
      const lag = opening && tally.errors > NEAR_CHANCE * tally.bits ? lagOf(opening) : 0;
      const { low, high } = errorRateInterval(tally);
      return {
        bits: tally.bits,
        bit_errors: tally.errors,
        frame_errors: tally.frameErrors,
        fer: tally.frameErrors / Math.max(1, tally.frames),
        ber: tally.errors / Math.max(1, tally.bits),
        ber_low: low,
        ber_high: high,
        error_frames: firstFrames,
        ...(lag !== 0 && { lag_bits: lag }),
      };
    },
    warnings({ lag_bits }) {
      const [bits, late] = [Math.abs(Number(lag_bits)), Number(lag_bits) > 0];
      return [
        bits > 0 && {
          message: `the error rate is near chance, but the received bits match the sent ones ${bits} bits ${late ? "later, so a delay, such as a filter's, is left in the link" : "earlier, so the link drops its first bits"}`,
          fix: `put a skip with items: ${bits} in front of its input ${late ? "received" : "sent"}`,
        },
      ];
    },
    fields: {
      bits: "The number of bits compared.",
      bit_errors: "The number of bit errors.",
      frame_errors: "The number of frames with at least one bit error.",
      fer: "The frame error rate.",
      ber: "The bit error rate.",
      ber_low: "The lower end of the 95% confidence interval of `ber`.",
      ber_high: "The upper end of the 95% confidence interval of `ber`.",
      error_frames: `The numbers, from 0, of the first ${NAMED_FRAMES} frames with errors.`,
      lag_bits:
        "The number of bits by which `received` lags `sent`. Given only if `ber` is near 0.5 and the bits match after that shift.",
    },
    display: {
      quantities: {
        ber: { label: "bit error rate", log: true, format: ".2e", errorRate: { errors: "bit_errors", trials: "bits" } },
        fer: {
          label: "frame error rate",
          log: true,
          format: ".2e",
          errorRate: { errors: "frame_errors", trials: "frames" },
        },
      },
      columns: [{ field: "ber", label: "BER", interval: true }],
      figures: curvesOf(["ber"]),
    },
  },
});
