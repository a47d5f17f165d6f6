# yaml-language-server: $schema=../../schemas/flowgraph.schema.json
version: 1
title: PAPR, SIR and OOBE of AFBM over its chirp rates
description: >-
  Only the settings that keep the orthogonality condition for max_delay and max_doppler are accepted. SIR is that of the
  matched filter, and OOBE the highest level from 8 to 32 subcarriers past the band.
variables_from: afbm_spectrum
variables:
  chirp: 5 # 2P·c1_P: the diagonals by which one sample of delay moves a path
  mismatch: null # 2L²·(c2_L - c2_P); the two act only through their difference. By default that of afbm_tx
  precoder_chirp: 5 # 2L·c1_L, which only turns the phase of each symbol
  max_delay: 16 # samples
  max_doppler: 2 # subcarrier spacings
conditions:
  - require: abs($chirp) >= 2 * $max_doppler + 1
    message: "with chirp = ${chirp}, paths of neighbouring delays share a diagonal"
    fix: "choose a chirp of at least ${2 * max_doppler + 1}, or lower max_doppler"
  # With chirp = 2(f + ξ) + 1, this is 2(f + ξ)(ℓ + 1) + ℓ <= P.
  - require: abs($chirp) * ($max_delay + 1) - 1 <= $P
    message: "with chirp = ${chirp}, the longest delay wraps round the P = ${P} diagonals"
    fix: "choose a chirp of at most ${floor((P + 1) / (max_delay + 1))}, or lower max_delay"
blocks:
  bits:     { type: random_bits }
  map:      { type: qam_map, order: 4 }
  tx:
    type: afbm_tx
    L: $L
    P: $P
    N: $N
    K: $K
    filter: $filter
    overlap: $overlap
    c1_L: $precoder_chirp / (2 * $L)
    c2_L: "$mismatch == null ? null : 1 / (pi * $P^2) + $mismatch / (2 * $L^2)"
    c1_P: $chirp / (2 * $P)
  frame:    { type: papr }
  steady:   { type: papr, start: round($overlap * $N / 2 - $N / 4), length: $K * $N / 2 }
  rx:       { type: matched_filter, from: tx }
  quality:  { type: sir, from: tx }
  spectrum:
    type: psd
    bins: 8 * $N
    out_of_band: ["min(0.5, ($P / 2 + 8) / $N)", "min(0.5, ($P / 2 + 32) / $N)"]
connections:
  - bits -> map -> tx -> rx -> quality
  - tx -> frame
  - tx -> steady
  - tx -> spectrum
sweep:
  chirp: { from: 5, to: 11 }
stop: { frames: 20000 }
