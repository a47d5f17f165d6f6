# yaml-language-server: $schema=../../schemas/flowgraph.schema.json
version: 1
title: Pruned DFT-s-FBMC receiver
description: The adjoint of pruned_dft_s_fbmc_tx. It does not equalise a channel.
variables_from: pruned_dft_s_fbmc_tx
inputs: { in: ppn }
outputs: { out: unplace }
blocks:
  ppn:        { type: ppn_analysis, size: $N, slots: $K, filter: $filter, overlap: $overlap }
  fft:        { type: fft, size: $N }
  unpad:      { type: spectral_unpad, size: $L, padded_size: $N }
  despread:   { type: ifft, size: $L }
  compensate: { type: compensate, size: $L, from: ppn }
  unplace:    { type: unplace, size: $L }
connections:
  - ppn -> fft -> unpad -> despread -> compensate -> unplace
