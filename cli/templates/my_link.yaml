# yaml-language-server: $schema=../../schemas/flowgraph.schema.json
version: 1
title: AFBM over a doubly dispersive channel
variables:
  snr_db: 10
  order: 4
# "chirpflow blocks" lists the types, and "chirpflow blocks dd_channel" the parameters of one.
blocks:
  bits:    { type: random_bits }
  map:     { type: qam_map, order: $order }
  tx:      { type: afbm_tx }
  channel: { type: dd_channel, paths: 3, max_delay: 16, max_doppler: 2, doppler_period: 256 }
  noise:   { type: awgn, snr_db: $snr_db }
  detect:  { type: lmmse, from: tx, order: $order }
  demap:   { type: qam_demap, order: $order }
  errors:  { type: ber }
  peaks:   { type: papr }
connections:
  - bits -> map -> tx -> channel -> noise -> detect -> demap -> errors.received
  - bits -> errors.sent
  - tx -> peaks
sweep:
  snr_db: { from: 0, to: 15, step: 5 }
stop: { frame_errors: 100, max_frames: 500 }
