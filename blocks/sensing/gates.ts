// How near an estimate must be to count towards the RMSE, and to count as a detection.
import type { Arrival } from "../../runtime/block/define.ts";
import type { Params } from "../../runtime/block/params.ts";
import { significant } from "../measure/levels.ts";
import { metresPerSample, velocityPerCycle } from "./radar.ts";

const POSITIVE = { type: "number", exclusiveMinimum: 0 } as const;

const hit = (unit: string, description: string) =>
  ({
    anyOf: [POSITIVE, { enum: ["auto", "gate"] }],
    unit,
    default: "auto",
    formerDefault: "gate",
    description,
  }) as const;

export const params = {
  range_gate: {
    ...POSITIVE,
    unit: "m",
    description: "The association gate in range: the largest error at which an estimate is paired with a target, in m.",
  },
  velocity_gate: { ...POSITIVE, unit: "m/s", description: "The association gate in velocity, in m/s." },
  hit_range: hit(
    "m",
    "The largest error in range of a detection, in m. `auto` is the gate, or one bin if both gates cover the whole map.",
  ),
  hit_velocity: hit("m/s", "The largest error in velocity of a detection, in m/s. `auto` is as for `hit_range`."),
} as const;

type Settings = Params<typeof params>;

export function settle(settings: Settings, { feeders: { found } }: Arrival): Partial<Settings> {
  const [carrier, sample_rate, maxRange, maxVelocity] = ["carrier", "sample_rate", "max_range", "max_velocity"].map(
    (name) => Number(found?.params[name]),
  );
  const radio = { carrier, sample_rate };
  const bins = [metresPerSample(radio), velocityPerCycle(radio) / Number(found?.inputs.sent?.items)];
  const coversMap = settings.range_gate >= maxRange && settings.velocity_gate >= 2 * maxVelocity;
  const chosen = (value: Settings["hit_range"], bin: number, gate: number) => {
    if (value !== "auto") return value;
    return coversMap && bin < gate ? significant(bin) : "gate";
  };
  return {
    hit_range: chosen(settings.hit_range, bins[0], settings.range_gate),
    hit_velocity: chosen(settings.hit_velocity, bins[1], settings.velocity_gate),
  };
}

export function hitGates({ range_gate, velocity_gate, hit_range, hit_velocity }: Settings): [number, number] {
  return [
    typeof hit_range === "number" ? hit_range : range_gate,
    typeof hit_velocity === "number" ? hit_velocity : velocity_gate,
  ];
}
