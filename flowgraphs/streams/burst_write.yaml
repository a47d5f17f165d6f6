# yaml-language-server: $schema=../../schemas/flowgraph.schema.json
version: 1
title: A file as AFBM bursts in a recording
description: Writes any file as AFBM bursts to a SigMF recording, with a delay, a CFO and noise. burst_read recovers it.
variables:
  input: null # --set input=photo.jpg
  text: | # sent if there is no input
    This text went out as AFBM bursts, each with a preamble before it and a postamble after it.
    The recording starts early, is off frequency, and has noise on it.
    The receiver was told none of that, nor how long the text is.
    If you can read this, every burst was found and every checksum held.
  output: bursts.sigmf-meta
  format: null # of the samples; cf32 by default
  sample_rate: 1e6
  lead: 3217 # samples before the first burst
  gap: 500 # samples after each burst
  carrier_offset: 0.0043 # cycles/sample
  phase: 1 # radians
  gain: 0.2 # of signal and noise alike
  snr_db: 20 # Es/N0
blocks:
  source:  { type: payload_source, path: $input, text: $text, count: 8192 }
  packets: { type: packet_encode, bits: 1024 }
  map:     { type: qam_map, order: 4 }
  tx:      { type: afbm_tx, c1_P: 6 / 384 } # an even 2P·c1_P lowers the interference between symbols
  bursts:  { type: add_preamble, bandwidth: 192 / 256, power: 512 / 1280, gap: $gap } # the frame's band and power
  late:    { type: delay, items: $lead }
  mistune: { type: carrier_offset, offset: $carrier_offset, phase: $phase, continuous: true }
  noise:   { type: awgn, snr_db: $snr_db }
  level:   { type: multiply_const, value: $gain }
  sink:    { type: file_sink, path: $output, format: $format, sample_rate: $sample_rate }
connections:
  - source -> packets -> map -> tx -> bursts -> late -> mistune -> noise -> level -> sink
