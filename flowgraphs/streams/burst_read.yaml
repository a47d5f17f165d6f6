# yaml-language-server: $schema=../../schemas/flowgraph.schema.json
version: 1
title: A file from the AFBM bursts in a recording
description: Finds the bursts of burst_write from the samples alone, and writes their payload. There is no channel code.
variables:
  input: bursts.sigmf-meta
  format: null # of a raw file; cf32 by default
  output: received.bin
  max_offset: 0.01 # the largest carrier frequency offset (CFO), in cycles/sample
  on_loss: fail # with warn, the output is written with zeros for the lost bursts
blocks:
  source:  { type: file_source, path: $input, format: $format, count: 8192 }
  bursts:  { type: preamble_detector, count: 1280, bandwidth: 192 / 256, power: 512 / 1280, max_offset: $max_offset }
  rx:      { type: afbm_rx, c1_P: 6 / 384 }
  demap:   { type: qam_demap, order: 4 }
  packets: { type: packet_decode, bits: 1024, on_loss: $on_loss }
  sink:    { type: file_sink, path: $output, format: bits }
connections:
  - source -> bursts -> rx -> demap -> packets -> sink
