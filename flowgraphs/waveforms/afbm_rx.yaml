# yaml-language-server: $schema=../../schemas/flowgraph.schema.json
version: 1
title: AFBM receiver
description: The adjoint of afbm_tx, a = (I ⊗ diag(b) W_L^H Q_P^H) G^T r. It does not equalise a channel.
variables_from: afbm_tx
inputs: { in: ppn }
outputs: { out: unplace }
blocks:
  ppn:        { type: ppn_analysis, size: $N, slots: $K, filter: $filter, overlap: $overlap } # G^T
  fft:        { type: fft, size: $N }                                         # Q_P^H = W_P F_P^H T^T F_N, pruned
  unpad:      { type: spectral_unpad, size: $P, padded_size: $N }
  ifft:       { type: ifft, size: $P }
  daft:       { type: daft, size: $P, pruned: $L, c1: $c1_P, c2: $c2_P }
  decode:     { type: idaft, size: $L, c1: $c1_L, c2: $c2_L }                 # W_L^H
  compensate: { type: compensate, size: $L, from: ppn }                       # diag(b)
  unplace:    { type: unplace, size: $L }                                     # a
connections:
  - ppn -> fft -> unpad -> ifft -> daft -> decode -> compensate -> unplace
