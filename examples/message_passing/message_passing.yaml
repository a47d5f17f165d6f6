# yaml-language-server: $schema=../../schemas/flowgraph.schema.json
version: 1
title: OTFS with a message-passing detector
description: Message passing on the delay-Doppler channel matrix, against LMMSE. Both have perfect CSI.
plugins: [./message_passing.ts]
variables:
  L: 16 # delay bins
  K: 8 # Doppler bins
  snr_db: 12
blocks:
  bits:         { type: random_bits }
  map:          { type: qam_map, order: 4 }
  tx:           { type: otfs_tx, L: $L, K: $K, prefix: 4, prefix_per: frame }
  channel:      { type: dd_channel, paths: 4, max_delay: 4, max_doppler: 2, doppler_period: $L * $K }
  noise:        { type: awgn, snr_db: $snr_db }
  rx:           { type: otfs_rx, L: $L, K: $K, prefix: 4, prefix_per: frame }
  mp_detect:    { type: mp_detector, from: tx, order: 4 }
  mp_demap:     { type: qam_demap, order: 4 }
  mp:           { type: ber }
  lmmse_detect: { type: lmmse, from: tx }
  lmmse_demap:  { type: qam_demap, order: 4 }
  lmmse:        { type: ber }
connections:
  - bits -> map -> tx -> channel -> noise -> rx
  - rx -> mp_detect -> mp_demap -> mp.received
  - rx -> lmmse_detect -> lmmse_demap -> lmmse.received
  - bits -> mp.sent
  - bits -> lmmse.sent
sweep:
  snr_db: [4, 8, 12, 16]
stop: { frames: 100 }
