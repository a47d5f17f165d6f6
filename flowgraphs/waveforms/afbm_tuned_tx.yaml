# yaml-language-server: $schema=../../schemas/flowgraph.schema.json
version: 1
title: AFBM transmitter, tuned chirp
description: >-
  afbm_tx with 2P·c1_P = 8, which at the default sizes has the highest SIR of the rates that keep paths apart.
variables_from: afbm_tx
variables:
  c1_P: 8 / (2 * $P)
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
