# yaml-language-server: $schema=../../schemas/flowgraph.schema.json
version: 1
title: QPSK through my_block
plugins: [./my_block.ts]
variables:
  degrees: 10
blocks:
  bits:   { type: random_bits, count: 2048 }
  map:    { type: qam_map, order: 4 }
  mine:   { type: "my_block", degrees: $degrees }
  noise:  { type: awgn, snr_db: 8 }
  demap:  { type: qam_demap, order: 4 }
  errors: { type: ber }
connections:
  - bits -> map -> mine -> noise -> demap -> errors.received
  - bits -> errors.sent
sweep:
  degrees: [0, 10, 20, 30]
stop: { frames: 100 }
