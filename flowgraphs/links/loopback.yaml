# yaml-language-server: $schema=../../schemas/flowgraph.schema.json
version: 1
title: A file through AFBM
description: Sends any file through AFBM and a mild channel, and writes what is detected. There is no channel code.
variables:
  input: null # --set input=photo.jpg
  output: received.bin
  snr_db: 25
  snr_per: symbol # snr_db is Es/N0; with bit it is Eb/N0
conditions:
  - { require: $snr_per == 'symbol' || $snr_per == 'bit', message: "snr_per is ${snr_per}", fix: "choose symbol or bit" }
blocks:
  source:  { type: file_source, path: $input, format: bits }
  map:     { type: qam_map, order: 4 }
  tx:      { type: afbm_tx }
  channel:
    type: dd_channel
    paths:
      - { gain: 0.95, delay: 0, doppler: 0.1 }
      - { gain: [0, 0.25], delay: 3, doppler: -0.4 }
      - { gain: [-0.1, 0.1], delay: 7, doppler: 0.8 }
  noise:
    type: awgn
    snr_db: "$snr_per == 'symbol' ? $snr_db : null"
    ebn0_db: "$snr_per == 'bit' ? $snr_db : null"
  detect:  { type: lmmse, from: tx }
  demap:   { type: qam_demap, order: 4 }
  trim:    { type: trim } # drops the padding of the last frame
  sink:    { type: file_sink, path: $output, format: bits }
  errors:  { type: ber }
connections:
  - source -> map -> tx -> channel -> noise -> detect -> demap -> trim.in
  - source -> trim.like
  - trim -> sink
  - trim -> errors.received
  - source -> errors.sent
