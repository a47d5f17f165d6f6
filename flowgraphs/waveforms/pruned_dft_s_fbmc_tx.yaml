# yaml-language-server: $schema=../../schemas/flowgraph.schema.json
version: 1
title: Pruned DFT-s-FBMC transmitter
description: A filter bank of K·L/2 symbols on L of N subcarriers, spread by half the columns of a DFT.
variables:
  L: 128 # size of the spreading DFT, and the subcarriers in use; a slot carries L/2 symbols
  N: 256 # size of the filter bank
  K: 8 # slots in a frame
  filter: hermite # or phydyas, or a list of taps
  overlap: "$filter == 'phydyas' ? 4 : 1.5"
conditions:
  - { require: $L <= $N, message: "L (${L}) is more than N (${N})", fix: "choose L <= N" }
  - { require: $L % 4 == 0, message: "L (${L}) is not a multiple of 4", fix: "choose L = 4, 8, 12 …" }
  - { require: $N % 2 == 0, message: "N (${N}) is odd", fix: "choose an even N" }
  - { require: $K >= 1 && $K % 1 == 0, message: "K (${K}) is not a positive integer", fix: "choose K = 1, 2, 3 …" }
inputs:
  in: { to: place, items: $K * $L / 2 }
outputs: { out: ppn }
blocks:
  place:      { type: place, size: $L }
  compensate: { type: compensate, size: $L, to: ppn }
  spread:     { type: fft, size: $L }
  pad:        { type: spectral_pad, size: $L, padded_size: $N }
  ifft:       { type: ifft, size: $N }
  ppn:        { type: ppn_synthesis, size: $N, filter: $filter, overlap: $overlap }
connections:
  - place -> compensate -> spread -> pad -> ifft -> ppn
