import { createCorrelator, powerAt, type Span } from "../../dsp/sensing/correlator.ts";
import { dot } from "../../dsp/vector.ts";
import { indices } from "../../dsp/waveform/gathers.ts";
import { defineBlock } from "../../runtime/block/define.ts";
import type { JsonObject } from "../../runtime/block/json.ts";
import { DEFAULT_SAMPLE_RATE } from "../channel/radio.ts";
import { decibels, rounded, significant } from "../measure/levels.ts";
import { metresPerSample, readTargets, velocityPerCycle } from "./radar.ts";
import { checkSearch, FRAMES, gridOf, reviewSearch, SEARCH } from "./search-grid.ts";

interface Sums {
  ranges: number[];
  velocities: number[];
  frames: number;
  power: number[];
  marks: JsonObject[];
}

const params = { ...SEARCH, oversampling: { ...SEARCH.oversampling, default: 4 } } as const;

export const rangeVelocityMap = defineBlock({
  name: "range_velocity_map",
  summary: "Measures the range-velocity (range-Doppler) map, with a matched filter for the frame that was sent.",
  help: `A cell is \`|Σ y[n] conj(x(n - τ)) exp(-j2πfn)|² / (Σ|x|²)²\`, at the delay τ and the Doppler shift f of a \`target_scene\` target
there. So a target's peak reads its \`gain_db\`. The result is the mean over frames; run one frame to see what a detector
sees. The first frame's targets on \`truth\` and \`found\` are marked on the map.`,
  params,
  inputs: { ...FRAMES, truth: "targets?", found: "targets?" },
  wholeFrames: true,
  defaultRate: () => DEFAULT_SAMPLE_RATE,
  check: (search) => checkSearch(search),
  accepts: () => ({ truth: {}, found: {} }),
  review: (search, surroundings) => reviewSearch(search, surroundings),
  create(search, context) {
    const grid = gridOf(search, context.inputs);
    const correlator = createCorrelator(context.memory, grid);
    const axis = ({ first, count }: Span, bin: number) =>
      indices(0, count).map((i) => significant(((first + i) * bin) / grid.oversampling, 7) + 0);
    const ranges = axis(grid.delays, metresPerSample(search));
    const velocities = axis(grid.dopplers, velocityPerCycle(search) / grid.size);
    const empty = (): Sums => {
      const power = new Array(ranges.length * velocities.length).fill(0);
      return { ranges, velocities, frames: 0, power, marks: [] };
    };
    let sums = empty();
    return {
      work({ in: y, sent, truth, found }) {
        if (context.frame === 0) sums.marks = [...marksOf(truth, "target"), ...marksOf(found, "found")];
        const energy = dot(sent, sent);
        if (energy === 0) return;
        correlator.load(sent);
        const cells = correlator.correlate(y);
        for (let cell = 0; cell < sums.power.length; cell++) sums.power[cell] += powerAt(cells, cell) / energy ** 2;
        sums.frames++;
      },
      collect() {
        const done = sums;
        sums = empty();
        return done;
      },
    };
  },
  measure: {
    merge: (a: Sums, b: Sums) => ({
      ...a,
      frames: a.frames + b.frames,
      power: a.power.map((power, i) => power + b.power[i]),
    }),
    result({ ranges, velocities, frames, power, marks }) {
      if (frames === 0) throw new Error("the map is undefined, because all samples on its input sent are zero");
      const level = (f: number, l: number) => rounded(decibels(power[f * ranges.length + l] / frames), 2);
      return {
        map: {
          title: "Range-velocity map",
          label: "Echo gain (dB)",
          x: { label: "Range (m)", values: ranges },
          y: { label: "Velocity (m/s)", values: velocities },
          db: velocities.map((_, f) => ranges.map((_, l) => level(f, l))),
          marks,
        },
      };
    },
    fields: { map: "Ranges in `x.values`, velocities in `y.values`, in `db` a row for each velocity, and `marks`." },
    display: {
      columns: [],
      figures: { range_velocity_map_map: { shape: "map", field: "map" } },
    },
  },
});

function marksOf(list: Float32Array | undefined, name: string): JsonObject[] {
  const targets = list ? readTargets(list) : [];
  return targets.map(({ range, velocity }) => ({ x: significant(range, 7), y: significant(velocity, 7), name }));
}
