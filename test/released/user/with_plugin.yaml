version: 1
title: A detector that sees through a plugin's block
plugins: [./plugin.ts]
variables: { snr_db: 6 }
blocks:
  bits:   { type: random_bits, count: 64 }
  map:    { type: qam_map }
  fade:   { type: random_gain, spread: 0.5 }
  noise:  { type: awgn, snr_db: $snr_db }
  level:  { type: mean_power }
  detect: { type: lmmse, from: fade }
  demap:  { type: qam_demap }
  errors: { type: ber }
connections:
  - bits -> map -> fade -> noise -> detect -> demap -> errors.received
  - bits -> errors.sent
  - noise -> level
sweep:
  snr_db: [3, 6]
stop: { frames: 16 }
