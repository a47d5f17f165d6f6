version: 1
title: LMMSE at a high SNR, where the solver's stopping rule shows
variables: { snr_db: 0, most: 48 }
blocks:
  bits:    { type: random_bits }
  map:     { type: qam_map, order: 64 }
  tx:      { type: afbm_tx, K: 2 }
  channel: { type: dd_channel, paths: 3, max_delay: 16, max_doppler: 2, doppler_period: 256 }
  noise:   { type: awgn, snr_db: $snr_db }
  detect:  { type: lmmse, from: tx, order: 64 }
  demap:   { type: qam_demap, order: 64 }
  errors:  { type: ber }
  symbols: { type: constellation, order: 64, points: 4 }
connections:
  - bits -> map -> tx -> channel -> noise -> detect -> demap -> errors.received
  - bits -> errors.sent
  - detect -> symbols
sweep:
  snr_db: [0, 40, 2]
stop: { bit_errors: 10000, max_frames: $most }
