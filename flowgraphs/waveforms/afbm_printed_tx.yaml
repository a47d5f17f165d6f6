# yaml-language-server: $schema=../../schemas/flowgraph.schema.json
version: 1
title: AFBM transmitter, chirps as printed
description: afbm_tx with the paper's order of chirps, Λ(c1) F Λ(c2), by exchanging the values of c1 and c2.
variables_from: afbm_tx
variables:
  c1_L: 1 / (pi * $L^2)
  c2_L: 5 / (2 * $P)
  c1_P: 1 / (pi * $P^2)
  c2_P: 5 / (2 * $P)
inputs: { in: afbm }
outputs: { out: afbm }
blocks:
  afbm:
    type: afbm_tx
    L: $L
    P: $P
    N: $N
    K: $K
    filter: $filter
    overlap: $overlap
    c1_L: $c1_L
    c2_L: $c2_L
    c1_P: $c1_P
    c2_P: $c2_P
