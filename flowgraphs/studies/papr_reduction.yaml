# yaml-language-server: $schema=../../schemas/study.schema.json
version: 1
title: Lowering the PAPR with chirps
description: >-
  What do fixed chirps do for AFBM's PAPR and SIR, and what does selecting a chirp for each frame, as in selected mapping
  (SLM), gain and cost? QPSK, 512 symbols per frame, N = 256. Where there is a choice, 16 of the symbols carry its index
  as side information. AFBM takes 192 subcarriers, and AFDM 128 and a cyclic prefix.
runs:
  odd:  { flowgraph: afbm_chirps, label: "odd 2P·c1_P", sweep: { chirp: [5, 7, 9, 11] } }
  even: { flowgraph: afbm_chirps, label: "even 2P·c1_P", sweep: { chirp: [6, 8, 10] } }
  between: &fixed { flowgraph: afbm_chirps, label: "2P·c1_P = 5.5 … 10.5", sweep: { chirp: { from: 5.5, to: 10.5 } },
    stop: { frames: 10000 } }
  mismatch: { <<: *fixed, label: c2_L varied, set: { chirp: 8 }, sweep: { mismatch: [-8, -2, 0, 1, 4, 6, 12, 16] } }
  precoder: { <<: *fixed, label: c1_L varied, set: { chirp: 8 }, sweep: { precoder_chirp: [0, 16, 32, 96] } }
  chirp_link: { flowgraph: afbm_tuned_link, label: AFBM, set: { snr_db: 15 }, sweep: { chirp: [5, 6, 8, 10] },
    stop: { frames: 4000 } }
  # A chirp selected for each frame
  afbm: { flowgraph: selected_chirp_signal, label: AFBM }
  tuned: { flowgraph: selected_chirp_signal, label: AFBM tuned, stop: { frames: 20000 },
    set: { waveform: afbm_tuned_tx, candidates: 16 } }
  afdm: { flowgraph: selected_chirp_signal, label: AFDM, stop: { frames: 20000 },
    set: { waveform: afdm_oversampled_tx, positions: { count: 128 }, start: 0, length: 1088, band: 128 } }
  afbm_plain: &link { flowgraph: selected_chirp_link, label: AFBM, set: { candidates: 1 }, stop: { frames: 2000 } }
  afbm_chosen: { <<: *link, label: "AFBM, 16 candidates", set: {} }
  afdm_plain: { <<: *link, label: AFDM, set: { waveform: afdm_oversampled_tx, candidates: 1 } }
  afdm_chosen: { <<: *link, label: "AFDM, 16 candidates", set: { waveform: afdm_oversampled_tx, positions: { count: 128 } } }
  afbm_bit: { <<: *link, set: { snr_per: bit, snr_db: 12 }, sweep: { candidates: [1, 16] } }
figures:
  - { name: papr_against_sir, kind: scatter, field: db_at.1e-3, against: quality.sir_db,
      title: PAPR against SIR over the fixed chirps, y: { label: Steady-state PAPR at a CCDF of 1e-3 (dB) },
      caption: "Each marker is a setting that keeps the orthogonality condition, and the best are at the lower right.
        c2_L and c1_L are varied at 2P·c1_P = 8.",
      series: [{ for: { run: [odd, between, mismatch, precoder, even] }, run: $run, block: steady }] }
  - { name: papr_against_candidates, kind: curve, field: db_at.1e-3, title: PAPR with a chirp selected for each frame,
      caption: One candidate is the plain waveform. The others include the symbols that carry the index.,
      x: { label: Candidates }, series: [{ run: afbm, block: steady, label: "AFBM, steady state" },
        { run: afbm, block: frame, label: "AFBM, whole frame" }, { run: afdm, block: frame, label: AFDM }] }
  - { name: papr_afbm, kind: papr, title: Steady-state PAPR of AFBM, series: [{ run: afbm, block: steady }] }
  - { name: papr_afdm, kind: papr, title: PAPR of AFDM, series: [{ run: afdm, block: frame }] }
  - { name: psd, kind: psd, title: Spectrum of AFBM, subcarriers: 256, y: { min: -80 }, series: [afbm] }
  - { name: ber, kind: ber, title: BER with the index detected from the received frame,
      caption: "Three random paths, and LMMSE with perfect CSI. A waveform's two curves share their channels and noise.",
      series: [{ for: { run: [afbm_plain, afbm_chosen, afdm_plain, afdm_chosen] }, run: $run, block: errors }] }
tables:
  - name: fixed_chirps
    title: The default chirp and the even ones
    caption: >-
      PAPR is at a CCDF of 1e-3. BER is with LMMSE at an Es/N0 of 15 dB, on the same random paths. In brackets are 95%
      confidence intervals.
    columns: ["2P·c1_P", SIR (dB), Steady-state PAPR (dB), Whole-frame PAPR (dB), OOBE (dB), BER]
    rows:
      - for: [{ run: odd, c: 5, heading: "5, afbm_tx" }, { run: even, c: 6, heading: 6 },
          { run: even, c: 8, heading: "8, afbm_tuned_tx" }, { run: even, c: 10, heading: 10 }]
        cells:
          - ${heading}
          - ${fixed(at(run, "chirp", c).quality.sir_db, 2)}
          - ${fixed(at(run, "chirp", c).steady.db_at["1e-3"], 2)} (${fixed(at(run, "chirp", c).steady.db_at_low["1e-3"], 2)}
            to ${fixed(at(run, "chirp", c).steady.db_at_high["1e-3"], 2)})
          - ${fixed(at(run, "chirp", c).frame.db_at["1e-3"], 2)}
          - ${fixed(at(run, "chirp", c).spectrum.oobe_db, 1)}
          - ${scientific(at(chirp_link, "chirp", c).errors.ber)} (${scientific(at(chirp_link, "chirp", c).errors.ber_low)}
            to ${scientific(at(chirp_link, "chirp", c).errors.ber_high)})
  - name: chosen_chirps
    title: A chirp selected for each frame
    caption: >-
      The PAPR at a CCDF of 1e-3, with its 95% confidence interval, and the OOBE, all in dB. Sixteen candidates take
      ${fixed(at(afbm, "candidates", 1).steady.db_at["1e-3"] - at(afbm, "candidates", 16).steady.db_at["1e-3"], 2)} dB
      off AFBM's steady-state PAPR, and at least
      ${fixed(at(afbm, "candidates", 1).steady.db_at_low["1e-3"] - at(afbm, "candidates", 16).steady.db_at_high["1e-3"], 2)}
      dB by the intervals' nearer ends. With them, afbm_tuned_tx has ${fixed(tuned.steady.db_at["1e-3"], 2)} dB.
    columns: [Candidates, "AFBM PAPR, steady state", "AFBM PAPR, whole frame", AFDM PAPR, AFBM OOBE, AFDM OOBE]
    rows:
      - for: { n: [1, 2, 4, 8, 16] }
        cells:
          - ${n}
          - for: [{ run: afbm, part: steady }, { run: afbm, part: frame }, { run: afdm, part: frame }]
            cells: ${fixed(at(run, "candidates", n)[part].db_at["1e-3"], 2)}
              (${fixed(at(run, "candidates", n)[part].db_at_low["1e-3"], 2)}
              to ${fixed(at(run, "candidates", n)[part].db_at_high["1e-3"], 2)})
          - { for: { run: [afbm, afdm] }, cells: '${fixed(at(run, "candidates", n).spectrum.oobe_db, 1)}' }
  - name: index_cost
    title: The cost of the side information
    caption: >-
      Ratios are of the BER with 16 candidates to the plain waveform's, at equal Es/N0 on the same channels and noise. At
      an equal Eb/N0 of 12 dB, which counts the index's energy, AFBM's ratio is
      ${fixed(at(afbm_bit, "candidates", 16).errors.ber / at(afbm_bit, "candidates", 1).errors.ber, 2)}.
    columns: [Waveform, "bit/s/Hz, plain", "bit/s/Hz, 16 candidates", Eb/N0 penalty (dB),
      { for: &all { snr: [0, 5, 10, 15] }, cells: "BER ratio at ${snr} dB" },
      { for: &two { snr: [0, 10] }, cells: "Index errors at ${snr} dB (%)" }]
    rows:
      - for: [{ plain: afbm_plain, chosen: afbm_chosen }, { plain: afdm_plain, chosen: afdm_chosen }]
        cells:
          - ${label(plain)}
          - ${fixed(at(plain, "snr_db", 15).noise.spectral_efficiency, 3)}
          - ${fixed(at(chosen, "snr_db", 15).noise.spectral_efficiency, 3)}
          - ${fixed(at(chosen, "snr_db", 15).noise.ebn0_db - at(plain, "snr_db", 15).noise.ebn0_db, 2)}
          - for: *all
            cells: ${fixed(at(chosen, "snr_db", snr).errors.ber / at(plain, "snr_db", snr).errors.ber, 2)}
          - { for: *two, cells: '${fixed(100 * at(chosen, "snr_db", snr).index.fer, 2)}' }
