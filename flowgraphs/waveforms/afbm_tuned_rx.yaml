# yaml-language-server: $schema=../../schemas/flowgraph.schema.json
version: 1
title: AFBM receiver, tuned chirp
description: >-
  afbm_rx with 2P·c1_P = 8, which at the default sizes has the highest SIR of the rates that keep paths apart.
variables_from: afbm_tuned_tx
inputs: { in: afbm }
outputs: { out: afbm }
blocks:
  afbm:
    type: afbm_rx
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
