# yaml-language-server: $schema=../../schemas/flowgraph.schema.json
version: 1
title: Two close targets
description: >-
  Two targets at one velocity, with random phases. The estimator is not told how many there are. One counts as detected
  if it is placed within a third of their separation.
variables_from: radar_ambiguity
variables:
  carrier: 28e9
  sample_rate: 15.36e6 # 256 subcarriers of 60 kHz
  max_range: 200
  max_velocity: 50
  snr_db: 0
  separation: 10 # m
  gain_db: -6 # of the farther target
blocks:
  bits: { type: random_bits }
  map: { type: qam_map, order: 4 }
  tx: { type: "${waveform}_tx", L: $L, K: $K }
  scene:
    type: target_scene
    targets: [{ range: 100, velocity: 15 }, { range: 100 + $separation, velocity: 15, gain_db: $gain_db }]
    range_jitter: 20
    velocity_jitter: 20
    carrier: $carrier
    sample_rate: $sample_rate
  noise: { type: awgn, snr_db: $snr_db }
  estimate: { type: target_estimator, max_listed: 0, carrier: $carrier, sample_rate: $sample_rate, max_range: $max_range, max_velocity: $max_velocity }
  errors: { type: target_errors, range_gate: $separation / 3, velocity_gate: 10 }
  bound: { type: cramer_rao, from: noise, carrier: $carrier, sample_rate: $sample_rate }
connections:
  - bits -> map -> tx -> scene -> noise -> estimate -> errors.found
  - noise -> bound
  - tx -> estimate.sent
  - tx -> bound.sent
  - scene.truth -> errors.truth
  - scene.truth -> bound.truth
sweep:
  separation: [2, 4, 6, 8, 10, 14, 20]
stop: { frames: 100 }
