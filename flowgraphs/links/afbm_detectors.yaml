# yaml-language-server: $schema=../../schemas/flowgraph.schema.json
version: 1
title: Six detectors on one AFBM link
description: Every detector gets the same frames of QPSK and has perfect CSI.
variables:
  snr_db: 15
  L: 128
  P: 192
  N: 256
  K: 8
  filter: hermite
  overlap: "$filter == 'phydyas' ? 4 : 1.5"
  paths: 3
  max_delay: 16 # samples
  max_doppler: 2 # subcarrier spacings
blocks:
  bits:    { type: random_bits }
  map:     { type: qam_map }
  tx:      { type: afbm_tx, L: $L, P: $P, N: $N, K: $K, filter: $filter, overlap: $overlap }
  channel: { type: dd_channel, paths: $paths, max_delay: $max_delay, max_doppler: $max_doppler, doppler_period: $N }
  noise:   { type: awgn, snr_db: $snr_db }
  rx:      { type: afbm_rx, L: $L, P: $P, N: $N, K: $K, filter: $filter, overlap: $overlap }

  matched: { type: matched_filter, from: tx }
  behind:  { type: lmmse, from: tx }
  affine:  { type: lmmse, from: tx }
  time:    { type: lmmse, from: tx }
  gabp:    { type: gabp, from: tx }
  ep:      { type: ep, from: tx }

  matched_bits: { type: qam_demap }
  behind_bits:  { type: qam_demap }
  affine_bits:  { type: qam_demap }
  time_bits:    { type: qam_demap }
  gabp_bits:    { type: qam_demap }
  ep_bits:      { type: qam_demap }

  matched_errors: { type: ber }
  behind_errors:  { type: ber }
  affine_errors:  { type: ber }
  time_errors:    { type: ber }
  gabp_errors:    { type: ber }
  ep_errors:      { type: ber }
connections:
  - bits -> map -> tx -> channel -> noise
  - noise -> matched -> matched_bits -> matched_errors.received
  - matched -> behind -> behind_bits -> behind_errors.received
  - noise -> rx -> affine -> affine_bits -> affine_errors.received
  - noise -> time -> time_bits -> time_errors.received
  - noise -> gabp -> gabp_bits -> gabp_errors.received
  - noise -> ep -> ep_bits -> ep_errors.received
  - bits -> matched_errors.sent
  - bits -> behind_errors.sent
  - bits -> affine_errors.sent
  - bits -> time_errors.sent
  - bits -> gabp_errors.sent
  - bits -> ep_errors.sent
sweep:
  snr_db: { from: 0, to: 20, step: 5 }
stop: { frame_errors: 60, max_frames: 300 }
