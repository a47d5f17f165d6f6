# yaml-language-server: $schema=../../schemas/flowgraph.schema.json
version: 1
title: Any transmitter against speed, with LMMSE
description: >-
  The burst lies in the middle of a window of fixed length, so that bursts of any length meet the same fading.
  The zero padding takes no energy, but it counts in the noise block's spectral efficiency.
variables_from: mobility_ofdm_link
variables:
  waveform: afbm_tx # a shipped transmitter, or the path of a linear one
  samples: 1280 # in its frame
  window: 1920 # samples; the frame of fbmc_tx
conditions:
  - { require: $samples <= $window, message: "a frame of ${samples} samples does not fit the window of ${window}", fix: "raise window" }
blocks:
  bits:    { type: random_bits }
  map:     { type: qam_map, order: $order }
  tx:      { type: $waveform }
  centre:  { type: place, size: $window, positions: { count: $samples, start: floor(($window - $samples) / 2) } }
  channel:
    type: tdl_channel
    model: $model
    delay_spread: $delay_spread
    speed: $speed
    carrier: $carrier
    sample_rate: $sample_rate
  noise:   { type: awgn, ebn0_db: $ebn0_db }
  detect:  { type: lmmse, from: tx, order: $order }
  demap:   { type: qam_demap, order: $order }
  errors:  { type: ber }
connections:
  - bits -> map -> tx -> centre -> channel -> noise -> detect -> demap -> errors.received
  - bits -> errors.sent
sweep:
  speed: { from: 0, to: 1000, step: 250 }
stop: { frames: 2000 }
