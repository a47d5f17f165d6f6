# yaml-language-server: $schema=../../schemas/flowgraph.schema.json
version: 1
title: OFDM with index modulation over Rayleigh fading
description: k of every n subcarriers are active. The receiver has perfect CSI, a one-tap equaliser and an ML detector.
plugins: [./index_modulation.ts]
variables:
  n: 4
  k: 2
  order: 4
  snr_db: 15
blocks:
  bits:     { type: random_bits }
  map:      { type: im_map, n: $n, k: $k, order: $order }
  tx:       { type: ofdm_tx, L: 64, N: 64, K: 1, prefix: 16 }
  channel:  { type: dd_channel, paths: 10, max_delay: 15, max_doppler: 0 }
  noise:    { type: awgn, snr_db: $snr_db }
  rx:       { type: ofdm_rx, L: 64, N: 64, K: 1, prefix: 16 }
  equalise: { type: one_tap, from: tx }
  activity: { type: activity_errors }
  demap:    { type: im_demap, n: $n, k: $k, order: $order }
  errors:   { type: ber }
connections:
  - bits -> map -> tx -> channel -> noise -> rx -> equalise -> demap -> errors.received
  - equalise.variance -> demap.variance
  - bits -> errors.sent
  - map -> activity.sent
  - equalise -> activity.received
sweep:
  snr_db: [5, 10, 15, 20, 25]
stop: { frames: 1000 }
