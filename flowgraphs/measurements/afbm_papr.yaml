# yaml-language-server: $schema=../../schemas/flowgraph.schema.json
version: 1
title: PAPR of AFBM
description: Over the whole frame, and over its steady state, which leaves out the filter's ramps at both ends.
variables_from: afbm_spectrum
variables:
  waveform: afbm_tx # or afbm_printed_tx, afbm_tuned_tx
blocks:
  bits:   { type: random_bits }
  map:    { type: qam_map, order: 4 }
  tx:     { type: $waveform, L: $L, P: $P, N: $N, K: $K, filter: $filter, overlap: $overlap }
  frame:  { type: papr }
  steady: { type: papr, start: round($overlap * $N / 2 - $N / 4), length: $K * $N / 2 }
connections:
  - bits -> map -> tx -> frame
  - tx -> steady
stop: { frames: 100000 }
