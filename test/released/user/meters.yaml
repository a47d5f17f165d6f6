version: 1
title: The measuring blocks of a radar and of a transmitter, whose states a checkpoint holds
variables: { most: 48 }
blocks:
  bits:      { type: random_bits }
  map:       { type: qam_map }
  tx:        { type: ofdm_tx, L: 32, N: 64, K: 4, prefix: 8 }
  amplifier: { type: rapp, from: tx, backoff_db: 6 }
  peaks:     { type: papr }
  spectrum:  { type: psd }
  ambiguity: { type: ambiguity, max_delay: 2, delay_step: 1, max_doppler: 1, doppler_step: 0.5, doppler_period: 64 }
  rx:        { type: ofdm_rx, L: 32, N: 64, K: 4, prefix: 8 }
  equaliser: { type: one_tap, from: tx }
  sir:       { type: sir, from: tx }
  latency:   { type: latency, from: tx }
  scene:     { type: target_scene, targets: [{ range: 400, velocity: 50 }] }
  noise:     { type: awgn, snr_db: 10 }
  cfar:      { type: cfar, max_range: 1200, max_velocity: 2000, max_listed: 2 }
  fit:       { type: target_estimator, max_range: 1200, max_velocity: 2000, max_listed: 2 }
  misses:    { type: target_errors, range_gate: 40, velocity_gate: 500 }
  bound:     { type: cramer_rao, from: scene }
  map_2d:    { type: range_velocity_map, max_range: 600, max_velocity: 500, oversampling: 1 }
connections:
  - bits -> map -> tx -> scene -> noise -> fit -> misses.found
  - tx -> amplifier -> spectrum
  - tx -> peaks
  - tx -> ambiguity
  - tx -> rx -> sir
  - rx -> latency
  - rx -> equaliser
  - noise -> cfar
  - noise -> bound
  - noise -> map_2d
  - tx -> cfar.sent
  - tx -> fit.sent
  - tx -> bound.sent
  - tx -> map_2d.sent
  - scene.truth -> misses.truth
  - scene.truth -> bound.truth
stop: { frames: $most }
