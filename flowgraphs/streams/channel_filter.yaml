# yaml-language-server: $schema=../../schemas/flowgraph.schema.json
version: 1
title: Tuning to one channel
description: A QPSK carrier and a stronger tone in noise. The receiver tunes to the carrier, filters it and decimates.
variables: { rate: 1e6, carrier: 200e3, samples: 1e6 }
blocks:
  bits:     { type: random_bits }
  map:      { type: qam_map, order: 4 }
  shape:    { type: resample, interpolation: 10, design: root_raised_cosine, rolloff: 0.35, sample_rate: $rate / 10 }
  up:       { type: frequency_shift, frequency: $carrier }
  intruder: { type: signal_source, frequency: -125e3, amplitude: 0.5, sample_rate: $rate }
  noise:    { type: noise_source, amplitude: 0.02 }
  mixed:    { type: add }
  noisy:    { type: add }
  head:     { type: head, items: $samples }
  tune:     { type: frequency_shift, frequency: -$carrier }
  narrow:   { type: resample, decimation: 4 }
  wide:     { type: welch }
  channel:  { type: welch, size: 256 }
  waterfall: { type: spectrogram }
connections:
  - bits -> map -> shape -> up -> mixed -> noisy -> head -> tune -> narrow -> channel
  - intruder -> mixed.other
  - noise -> noisy.other
  - head -> wide
  - head -> waterfall
