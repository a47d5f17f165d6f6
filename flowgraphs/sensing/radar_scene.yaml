# yaml-language-server: $schema=../../schemas/flowgraph.schema.json
version: 1
title: Five targets on a range-velocity map
description: >-
  One frame, with two targets closer than the resolution and a weak one beside a strong one. cfar (CA-CFAR) works on the map's
  cells, and target_estimator subtracts each echo that it finds.
variables_from: radar_ambiguity
variables:
  carrier: 28e9
  sample_rate: 15.36e6 # 256 subcarriers of 60 kHz
  max_range: 300
  max_velocity: 80
  snr_db: 10
  targets:
    - { range: 62, velocity: 21 }
    - { range: 93, velocity: 33, gain_db: -25 }
    - { range: 171, velocity: -38, gain_db: -6 }
    - { range: 179, velocity: -31, gain_db: -6 }
    - { range: 252, velocity: 47, gain_db: -12 }
blocks:
  bits: { type: random_bits }
  map: { type: qam_map, order: 4 }
  tx: { type: "${waveform}_tx", L: $L, K: $K }
  scene: { type: target_scene, targets: $targets, carrier: $carrier, sample_rate: $sample_rate }
  noise: { type: awgn, snr_db: $snr_db }
  cfar: { type: cfar, carrier: $carrier, sample_rate: $sample_rate, max_range: $max_range, max_velocity: $max_velocity }
  estimate: { type: target_estimator, carrier: $carrier, sample_rate: $sample_rate, max_range: $max_range, max_velocity: $max_velocity }
  picture: { type: range_velocity_map, carrier: $carrier, sample_rate: $sample_rate, max_range: $max_range, max_velocity: $max_velocity }
connections:
  - bits -> map -> tx -> scene -> noise -> estimate -> picture.found
  - noise -> cfar
  - noise -> picture
  - tx -> cfar.sent
  - tx -> estimate.sent
  - tx -> picture.sent
  - scene.truth -> picture.truth
stop: { frames: 1 }
