# yaml-language-server: $schema=../../schemas/flowgraph.schema.json
version: 1
title: FBMC-OQAM receiver
description: The adjoint of fbmc_tx under the real inner product. It does not equalise a channel.
variables_from: fbmc_tx
inputs: { in: ppn }
outputs: { out: unstagger }
blocks:
  ppn:       { type: ppn_analysis, size: $N, slots: $K, filter: $filter, overlap: $overlap }
  fft:       { type: fft, size: $N }
  unpad:     { type: spectral_unpad, size: $L, padded_size: $N }
  unstagger: { type: oqam_unstagger, size: $L }
connections:
  - ppn -> fft -> unpad -> unstagger
