import { count } from "../../basic/count.ts";

export const SOURCE = {
  output: { enum: ["complex", "real"], default: "complex", description: "The type of the samples." },
  sample_rate: {
    type: "number",
    unit: "Hz",
    exclusiveMinimum: 0,
    optional: true,
    description: "In Hz. The blocks behind it then take and give frequencies in Hz.",
  },
  count,
} as const;
