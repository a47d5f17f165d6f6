# yaml-language-server: $schema=../../schemas/flowgraph.schema.json
version: 1
title: AFBM receiver, chirps as printed
description: afbm_rx with the paper's order of chirps, Λ(c1) F Λ(c2), by exchanging the values of c1 and c2.
variables_from: afbm_printed_tx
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
