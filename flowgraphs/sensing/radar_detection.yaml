# yaml-language-server: $schema=../../schemas/flowgraph.schema.json
version: 1
title: Probability of detection and false-alarm rate
description: >-
  Both detectors on the same frames. With --set targets=[] there is only noise, and alarm_rate is the false-alarm rate.
variables_from: radar_ambiguity
variables:
  carrier: 28e9
  sample_rate: 15.36e6 # 256 subcarriers of 60 kHz
  max_range: 200
  max_velocity: 50
  snr_db: -20
  pfa: 1e-4
  targets: [{ range: 100, velocity: 15 }]
blocks:
  bits: { type: random_bits }
  map: { type: qam_map, order: 4 }
  tx: { type: "${waveform}_tx", L: $L, K: $K }
  scene: { type: target_scene, targets: $targets, range_jitter: 20, velocity_jitter: 20, carrier: $carrier, sample_rate: $sample_rate }
  noise: { type: awgn, snr_db: $snr_db }
  cfar: { type: cfar, pfa: $pfa, max_targets: 32, max_listed: 0, carrier: $carrier, sample_rate: $sample_rate, max_range: $max_range, max_velocity: $max_velocity }
  estimate: { type: target_estimator, pfa: $pfa, max_listed: 0, carrier: $carrier, sample_rate: $sample_rate, max_range: $max_range, max_velocity: $max_velocity }
  cfar_errors: { type: target_errors, range_gate: 15, velocity_gate: 15 }
  errors: { type: target_errors, range_gate: 15, velocity_gate: 15 }
connections:
  - bits -> map -> tx -> scene -> noise -> estimate -> errors.found
  - noise -> cfar -> cfar_errors.found
  - tx -> cfar.sent
  - tx -> estimate.sent
  - scene.truth -> errors.truth
  - scene.truth -> cfar_errors.truth
sweep:
  snr_db: { from: -28, to: -18, step: 2 }
stop: { frames: 200 }
