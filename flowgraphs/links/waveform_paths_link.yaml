# yaml-language-server: $schema=../../schemas/flowgraph.schema.json
version: 1
title: Any transmitter over random delay-Doppler paths
description: The channel is drawn for each frame, and an LMMSE detector with perfect CSI works on the whole frame.
variables:
  waveform: afbm_tx # a shipped transmitter, or the path of a linear one
  snr_db: 15 # Es/N0
  order: 4
  paths: 3
  max_delay: 16 # samples
  max_doppler: 2 # subcarrier spacings
blocks:
  bits:    { type: random_bits }
  map:     { type: qam_map, order: $order }
  tx:      { type: $waveform }
  channel: { type: dd_channel, paths: $paths, max_delay: $max_delay, max_doppler: $max_doppler, doppler_period: 256 }
  noise:   { type: awgn, snr_db: $snr_db }
  detect:  { type: lmmse, from: tx, order: $order }
  demap:   { type: qam_demap, order: $order }
  errors:  { type: ber }
connections:
  - bits -> map -> tx -> channel -> noise -> detect -> demap -> errors.received
  - bits -> errors.sent
sweep:
  snr_db: { from: 0, to: 20, step: 5 }
stop: { relative_width: 0.25, min_frames: 200, max_frames: 2000 }
