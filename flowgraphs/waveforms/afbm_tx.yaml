# yaml-language-server: $schema=../../schemas/flowgraph.schema.json
version: 1
title: AFBM transmitter
description: Affine filter bank modulation of K·L/2 symbols, s = G (I ⊗ Q_P W_L diag(b)) a.
variables:
  L: 128 # size of the precoder; a slot carries L/2 symbols
  P: 192 # size of the chirp transform, and the subcarriers in use
  N: 256 # size of the filter bank
  K: 8 # slots in a frame
  filter: hermite # or phydyas, or a list of taps
  overlap: "$filter == 'phydyas' ? 4 : 1.5"
  c1_L: 5 / (2 * $L)
  c2_L: 1 / (pi * $L^2)
  c1_P: 5 / (2 * $P)
  c2_P: 1 / (pi * $P^2)
conditions:
  - { require: $L <= $P, message: "L (${L}) is more than P (${P})", fix: "choose L <= P <= N" }
  - { require: $P <= $N, message: "P (${P}) is more than N (${N})", fix: "choose L <= P <= N" }
  - { require: $L % 4 == 0, message: "L (${L}) is not a multiple of 4", fix: "choose L = 4, 8, 12 …" }
  - { require: $P % 2 == 0, message: "P (${P}) is odd", fix: "choose an even P" }
  - { require: $N % 2 == 0, message: "N (${N}) is odd", fix: "choose an even N" }
  - { require: $K >= 1 && $K % 1 == 0, message: "K (${K}) is not a positive integer", fix: "choose K = 1, 2, 3 …" }
inputs:
  in: { to: place, items: $K * $L / 2 }
outputs: { out: ppn }
blocks:
  place:      { type: place, size: $L }                                       # a
  compensate: { type: compensate, size: $L, to: ppn }                         # diag(b)
  precode:    { type: daft, size: $L, c1: $c1_L, c2: $c2_L }                  # W_L
  idaft:      { type: idaft, size: $P, pruned: $L, c1: $c1_P, c2: $c2_P }     # Q_P = F_N^H T F_P W_P^H, pruned
  fft:        { type: fft, size: $P }
  pad:        { type: spectral_pad, size: $P, padded_size: $N }
  ifft:       { type: ifft, size: $N }
  ppn:        { type: ppn_synthesis, size: $N, filter: $filter, overlap: $overlap } # G
connections:
  - place -> compensate -> precode -> idaft -> fft -> pad -> ifft -> ppn
