import { own } from "../../runtime/block/json.ts";

const WORDS: Record<string, [title: string, label: string]> = {
  ber: ["Bit error rate", "Bit error rate"],
  sir_db: ["Signal-to-interference ratio", "SIR (dB)"],
  evm_percent: ["Error vector magnitude", "EVM (%)"],
  evm_db: ["Error vector magnitude", "EVM (dB)"],
  mean_db: ["Mean PAPR", "Mean PAPR (dB)"],
  fer: ["Frame error rate", "Frame error rate"],
  spectral_efficiency: ["Spectral efficiency", "Spectral efficiency (bit/s/Hz)"],
  mean_iterations: ["Detector iterations", "Mean iterations"],
  oobe_db: ["Out-of-band emission", "OOBE (dB)"],
  aclr_db: ["Adjacent channel leakage ratio", "ACLR (dB)"],
  aclr_lower_db: ["Adjacent channel leakage ratio", "Lower ACLR (dB)"],
  aclr_upper_db: ["Adjacent channel leakage ratio", "Upper ACLR (dB)"],
  occupied_bandwidth: ["Occupied bandwidth", "Occupied bandwidth (cycles/sample)"],
  nmse_db: ["Error of the channel estimate", "NMSE (dB)"],
  mean_paths: ["Paths found", "Paths found, on average"],
  power_db: ["Power", "Power (dB)"],
  latency: ["Latency", "Latency (samples)"],
  frame_length: ["Frame length", "Frame length (samples)"],
  range_rmse: ["Range error", "Range RMSE (m)"],
  velocity_rmse: ["Velocity error", "Velocity RMSE (m/s)"],
  range_bound: ["Cramér-Rao bound on range", "Range bound (m)"],
  velocity_bound: ["Cramér-Rao bound on velocity", "Velocity bound (m/s)"],
  detection_rate: ["Detection rate", "Share of targets found"],
  alarm_rate: ["Alarm rate", "Share of cells above the threshold"],
  pfa: ["False-alarm rate that was set", "False-alarm rate set"],
  "zero_doppler.width_3db": ["Delay resolution", "3 dB width (samples)"],
  "zero_doppler.psl_db": ["Peak sidelobe level in delay", "Delay PSL (dB)"],
  "zero_doppler.islr_db": ["Integrated sidelobe ratio in delay", "Delay ISLR (dB)"],
  "zero_delay.width_3db": ["Doppler resolution", "3 dB width (cycles per Doppler period)"],
  "zero_delay.psl_db": ["Peak sidelobe level in Doppler", "Doppler PSL (dB)"],
  "zero_delay.islr_db": ["Integrated sidelobe ratio in Doppler", "Doppler ISLR (dB)"],
};

/** What a figure of this result field is called, and its axis. */
export function fieldWords(field: string): [title: string, label: string] {
  const decade = field.match(/^db_at\.(.+)$/)?.[1];
  if (decade) return ["Peak-to-average power ratio", `PAPR at probability ${decade} (dB)`];
  return own(WORDS, field) ?? [field, field];
}

const REFERENCES = ["range_bound", "velocity_bound", "pfa"];
const LOGARITHMIC = ["fer", "range_rmse", "velocity_rmse", "alarm_rate", ...REFERENCES];

/** Whether the field is what measurements are held against. */
export const isReference = (field: string) => REFERENCES.includes(field);
export const isLogarithmic = (field: string) => LOGARITHMIC.includes(field);
