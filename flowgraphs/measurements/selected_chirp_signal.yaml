# yaml-language-server: $schema=../../schemas/flowgraph.schema.json
version: 1
title: PAPR and spectrum with a chirp selected for each frame
description: >-
  With one candidate this is the plain waveform. The steady state leaves out a filter bank's ramps. OOBE is the highest
  level from 8 to 32 subcarriers past the band. The defaults fit afbm_tx.
variables:
  waveform: afbm_tx # a shipped transmitter, or the path of a linear one
  candidates: 16
  index_symbols: null # by default as in select_chirp
  size: 128 # of the transform that the symbols enter
  positions: null # the inputs of that transform that carry symbols; by default the first and last quarter
  start: 128 # of the steady state
  length: 1024
  band: 192 # subcarriers in use, of 256
  order: 4
blocks:
  bits:     { type: random_bits }
  map:      { type: qam_map, order: $order }
  select:   { type: select_chirp, to: tx, candidates: $candidates, index_symbols: $index_symbols, size: $size, positions: $positions }
  tx:       { type: $waveform }
  frame:    { type: papr }
  steady:   { type: papr, start: $start, length: $length }
  spectrum: { type: psd, bins: 4096, band: $band / 256, adjacent_spacing: 0, oobe_offset: [8 / 256, 32 / 256] }
connections:
  - bits -> map -> select -> tx -> frame
  - tx -> steady
  - tx -> spectrum
sweep:
  candidates: [1, 2, 4, 8, 16]
stop: { frames: 30000 }
