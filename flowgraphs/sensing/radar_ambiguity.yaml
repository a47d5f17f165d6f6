# yaml-language-server: $schema=../../schemas/flowgraph.schema.json
version: 1
title: The ambiguity function of a radar's frame
description: >-
  Around the main lobe, and along the delay axis past the length of a symbol. Doppler shifts are in subcarriers.
variables:
  waveform: afbm # or afdm_oversampled, ofdm, or another with an X_tx
  L: 128
  K: "$waveform == 'afbm' ? 32 : 16" # 2,048 symbols in 4,352 samples
blocks:
  bits: { type: random_bits }
  map: { type: qam_map, order: 4 }
  tx: { type: "${waveform}_tx", L: $L, K: $K }
  near: { type: ambiguity, max_delay: 10, delay_step: 0.125, max_doppler: 0.3, doppler_step: 0.005 }
  far: { type: ambiguity, max_delay: 300, delay_step: 1, max_doppler: 0 }
connections:
  - bits -> map -> tx -> near
  - tx -> far
stop: { frames: 100 }
