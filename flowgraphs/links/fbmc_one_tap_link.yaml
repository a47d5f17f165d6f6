# yaml-language-server: $schema=../../schemas/flowgraph.schema.json
version: 1
title: FBMC-OQAM with a one-tap equaliser over a doubly dispersive channel
description: Random paths are drawn for each frame, and each subcarrier is divided by its own gain, with perfect CSI.
variables_from: fbmc_link
variables:
  max_doppler: 0.1 # subcarrier spacings
blocks:
  bits:    { type: random_bits }
  map:     { type: qam_map, order: $order }
  tx:      { type: fbmc_tx, L: $L, N: $N, K: $K, filter: $filter, overlap: $overlap }
  channel: { type: dd_channel, paths: $paths, max_delay: $max_delay, max_doppler: $max_doppler, doppler_period: $N }
  noise:
    type: awgn
    snr_db: "$snr_per == 'symbol' ? $snr_db : null"
    ebn0_db: "$snr_per == 'bit' ? $snr_db : null"
  # fbmc_rx without its last stage: one_tap takes the real part, after it has divided
  ppn:     { type: ppn_analysis, size: $N, slots: $K, filter: $filter, overlap: $overlap }
  fft:     { type: fft, size: $N }
  unpad:   { type: spectral_unpad, size: $L, padded_size: $N }
  detect:  { type: one_tap, from: tx }
  demap:   { type: qam_demap, order: $order }
  errors:  { type: ber }
connections:
  - bits -> map -> tx -> channel -> noise -> ppn -> fft -> unpad -> detect -> demap -> errors.received
  - bits -> errors.sent
sweep:
  snr_db: { from: 0, to: 40, step: 5 }
stop: { frame_errors: 300, min_frames: 500, max_frames: 10000 }
