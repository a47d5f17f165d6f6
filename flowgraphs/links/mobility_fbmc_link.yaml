# yaml-language-server: $schema=../../schemas/flowgraph.schema.json
version: 1
title: FBMC-OQAM against speed, with a one-tap equaliser
description: >-
  The burst fills the window of mobility_link, and meets the same fading.
variables_from: mobility_ofdm_link
variables:
  filter: phydyas # or hermite, at the same overlap of 4
blocks:
  bits:    { type: random_bits }
  map:     { type: qam_map, order: $order }
  tx:      { type: fbmc_tx, filter: $filter }
  channel:
    type: tdl_channel
    model: $model
    delay_spread: $delay_spread
    speed: $speed
    carrier: $carrier
    sample_rate: $sample_rate
  noise:   { type: awgn, ebn0_db: $ebn0_db }
  # fbmc_rx without its last stage: one_tap takes the real part, after it has divided
  ppn:     { type: ppn_analysis, size: 256, slots: 8, filter: $filter, overlap: 4 }
  fft:     { type: fft, size: 256 }
  unpad:   { type: spectral_unpad, size: 128, padded_size: 256 }
  detect:  { type: one_tap, from: tx }
  demap:   { type: qam_demap, order: $order }
  errors:  { type: ber }
connections:
  - bits -> map -> tx -> channel -> noise -> ppn -> fft -> unpad -> detect -> demap -> errors.received
  - bits -> errors.sent
sweep:
  speed: { from: 0, to: 1000, step: 250 }
stop: { frames: 2000 }
