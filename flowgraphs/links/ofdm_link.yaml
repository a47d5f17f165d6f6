# yaml-language-server: $schema=../../schemas/flowgraph.schema.json
version: 1
title: OFDM over a doubly dispersive channel
description: Random paths are drawn for each frame. An LMMSE detector with perfect CSI works on the whole frame.
variables:
  snr_db: 15
  snr_per: symbol # snr_db is Es/N0; with bit it is Eb/N0
  order: 4
  L: 128
  N: 256
  K: 4
  prefix: 16
  paths: 3
  max_delay: 16 # samples
  max_doppler: 2 # subcarrier spacings
conditions:
  - { require: $snr_per == 'symbol' || $snr_per == 'bit', message: "snr_per is ${snr_per}", fix: "choose symbol or bit" }
blocks:
  bits:    { type: random_bits }
  map:     { type: qam_map, order: $order }
  tx:      { type: ofdm_tx, L: $L, N: $N, K: $K, prefix: $prefix }
  channel: { type: dd_channel, paths: $paths, max_delay: $max_delay, max_doppler: $max_doppler, doppler_period: $N }
  noise:
    type: awgn
    snr_db: "$snr_per == 'symbol' ? $snr_db : null"
    ebn0_db: "$snr_per == 'bit' ? $snr_db : null"
  detect:  { type: lmmse, from: tx, order: $order }
  demap:   { type: qam_demap, order: $order }
  errors:  { type: ber }
connections:
  - bits -> map -> tx -> channel -> noise -> detect -> demap -> errors.received
  - bits -> errors.sent
sweep:
  snr_db: { from: 0, to: 20, step: 2.5 }
stop: { frame_errors: 300, min_frames: 500, max_frames: 10000 }
