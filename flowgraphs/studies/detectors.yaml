# yaml-language-server: $schema=../../schemas/study.schema.json
version: 1
title: Detectors for AFBM
description: >-
  The matched filter, LMMSE in the affine and in the time domain, Gaussian belief propagation (GaBP) and expectation
  propagation (EP), on the same frames. QPSK, 512 symbols per frame, three random paths, perfect CSI.
runs:
  hermite: { flowgraph: afbm_detectors, label: Hermite }
  phydyas: { flowgraph: afbm_detectors, label: PHYDYAS, set: { filter: phydyas } }
figures:
  - for: &filters [{ run: hermite, filter: Hermite }, { run: phydyas, filter: PHYDYAS }]
    name: ber_${run}
    kind: ber
    title: BER with the ${filter} filter
    caption: After afbm_rx or the matched filter, LMMSE works in the affine domain and treats the noise there as white.
    series:
      - for: &detectors
          - { block: matched_errors, detector: Matched filter }
          - { block: affine_errors, detector: LMMSE after afbm_rx }
          - { block: behind_errors, detector: LMMSE after the matched filter }
          - { block: time_errors, detector: "LMMSE, time domain" }
          - { block: gabp_errors, detector: GaBP }
          - { block: ep_errors, detector: EP }
        run: $run
        block: $block
        label: $detector
tables:
  - name: errors
    title: BER at an Es/N0 of 15 dB
    caption: >-
      A ratio is a detector's bit errors over those of time-domain LMMSE on the same frames. A few deep fades cause most
      of the errors, so the BERs are less certain than their ratios; the figures show the confidence intervals.
    columns: [Detector, { for: *filters, cells: ["${filter} BER", "${filter} BER / LMMSE"] }]
    rows:
      - for: *detectors
        cells:
          - ${detector}
          - for: *filters
            cells:
              - ${scientific(at(run, "snr_db", 15)[block].ber)}
              - ${fixed(at(run, "snr_db", 15)[block].ber / at(run, "snr_db", 15).time_errors.ber, 2)}
