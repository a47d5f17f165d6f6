version: 1
title: A study of a shipped link and of a link with a plugin
variables: { most: 48 }
runs:
  own: { flowgraph: ./with_plugin.yaml, stop: { frames: 16 } }
  shipped:
    flowgraph: ofdm_link
    set: { order: 16, K: 1 }
    sweep: { snr_db: [35] }
    stop: { frames: $most }
figures:
  - { name: ber, kind: ber, title: BER, series: [{ run: own, block: errors }] }
tables:
  - name: errors
    title: Bit errors
    columns: [Link, Bit errors]
    rows: [[OFDM, '${at(shipped, "snr_db", 35).errors.bit_errors}']]
