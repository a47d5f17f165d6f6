# yaml-language-server: $schema=../../schemas/flowgraph.schema.json
version: 1
title: Range and velocity RMSE against the Cramér-Rao bound
description: >-
  One target, at a new off-grid position in each frame. The estimator gives one target in every frame, and the
  gates leave out no outlier, so the threshold effect shows. An estimate is a detection only within one bin of the target.
variables_from: radar_ambiguity
variables:
  carrier: 28e9
  sample_rate: 15.36e6 # 256 subcarriers of 60 kHz
  max_range: 200
  max_velocity: 50
  snr_db: 0
  target: { range: 100, velocity: 15 }
blocks:
  bits: { type: random_bits }
  map: { type: qam_map, order: 4 }
  tx: { type: "${waveform}_tx", L: $L, K: $K }
  scene: { type: target_scene, targets: [$target], range_jitter: 20, velocity_jitter: 20, carrier: $carrier, sample_rate: $sample_rate }
  noise: { type: awgn, snr_db: $snr_db }
  estimate: { type: target_estimator, targets: 1, max_listed: 0, carrier: $carrier, sample_rate: $sample_rate, max_range: $max_range, max_velocity: $max_velocity }
  errors: { type: target_errors, range_gate: 10 * $max_range, velocity_gate: 10 * $max_velocity }
  bound: { type: cramer_rao, from: noise, carrier: $carrier, sample_rate: $sample_rate }
connections:
  - bits -> map -> tx -> scene -> noise -> estimate -> errors.found
  - noise -> bound
  - tx -> estimate.sent
  - tx -> bound.sent
  - scene.truth -> errors.truth
  - scene.truth -> bound.truth
sweep:
  snr_db: [-30, -25, -22.5, -20, -17.5, -15, -10, 0, 10, 20]
stop: { frames: 400 }
