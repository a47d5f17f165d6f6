version: 1
title: EP with an estimated 3GPP channel, and impairments in physical units
variables: { snr_db: 25, most: 48 }
blocks:
  bits:     { type: random_bits }
  map:      { type: qam_map, order: 16 }
  pilots:   { type: insert_pilots, spacing: 4 }
  tx:       { type: afdm_tx, L: 32, K: 2, prefix: 8 }
  channel:  { type: tdl_channel, model: C, delay_spread: 100e-9, speed: 300 }
  mistune:  { type: carrier_offset, offset_hz: 200 }
  jitter:   { type: phase_noise, linewidth: 10 }
  noise:    { type: awgn, snr_db: $snr_db }
  estimate: { type: dd_estimator, from: pilots, order: 16, max_delay: 4, max_doppler: 1500, doppler_period: 3.84e6 }
  detect:   { type: ep, from: pilots, order: 16 }
  demap:    { type: qam_demap, order: 16 }
  errors:   { type: ber }
  beliefs:  { type: gabp, from: pilots, order: 16 }
  symbols:  { type: constellation, order: 16, points: 4 }
  accuracy: { type: channel_nmse }
connections:
  - bits -> map -> pilots -> tx -> channel -> mistune -> jitter -> noise -> detect -> demap -> errors.received
  - noise -> estimate -> detect.paths
  - estimate.noise_variance -> detect.noise_variance
  - bits -> errors.sent
  - noise -> beliefs -> symbols
  - tx -> accuracy.sent
  - jitter -> accuracy.received
  - estimate -> accuracy.paths
stop: { frames: $most }
