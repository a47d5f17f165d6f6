# yaml-language-server: $schema=../../schemas/study.schema.json
version: 1
title: Affine Filter Bank Modulation, reproduced
description: >-
  The experiments of "Affine Filter Bank Modulation: A New Waveform for High Mobility Communications"
  (arXiv:2505.03589), with BER curves added. QPSK, 512 symbols per frame, L = 128, P = 192, N = 256.
runs:
  channel:          { flowgraph: afbm_effective_channel, label: AFBM effective channel }
  hermite_papr:     { flowgraph: afbm_papr, label: AFBM Hermite }
  phydyas_papr:     { flowgraph: afbm_papr, label: AFBM PHYDYAS, set: { filter: phydyas } }
  afdm_papr:        { flowgraph: afdm_papr, label: AFDM }
  hermite_spectrum: { flowgraph: afbm_spectrum, label: AFBM Hermite }
  phydyas_spectrum: { flowgraph: afbm_spectrum, label: AFBM PHYDYAS, set: { filter: phydyas } }
  afdm_spectrum:    { flowgraph: afdm_spectrum, label: AFDM }
  phydyas_amplified: { flowgraph: afbm_amplifier, label: AFBM PHYDYAS, set: { filter: phydyas, backoff_db: 6 }, stop: { frames: 200 } }
  afdm_amplified:    { flowgraph: afdm_amplifier, label: AFDM, set: { backoff_db: 6 }, stop: { frames: 200 } }
  afbm: { flowgraph: afbm_link, label: AFBM Hermite, stop: &precise { relative_width: 0.25, min_frames: 300, max_frames: 6000 } }
  afdm: { flowgraph: afdm_link, label: AFDM, stop: *precise }
  fbmc: { flowgraph: fbmc_link, label: FBMC-OQAM, stop: *precise }
  ofdm: { flowgraph: ofdm_link, label: OFDM, stop: *precise }
figures:
  - name: chain
    kind: flowgraph
    title: The AFBM modulator
    caption: The paper's Fig. 1, drawn from the flowgraph that ran.
    series: [{ run: afbm, block: tx }]
  - name: effective_channel
    kind: effective_channel
    title: Effective channel of three paths
    caption: "The paper's Fig. 2: L = 64, P = N = 128, PHYDYAS. The delays and Dopplers are (1, 0), (2, −1) and (3, 2)."
    series: [channel]
  - name: papr
    kind: papr
    title: PAPR of AFBM and AFDM
    caption: The paper's Fig. 3. "Steady state" leaves out the filter's ramps, which lower a frame's mean power.
    x: { min: 5, max: 13 }
    series:
      - { run: hermite_papr, block: frame, label: "AFBM Hermite, frame" }
      - { run: afdm_papr, label: AFDM }
      - { run: phydyas_papr, block: frame, label: "AFBM PHYDYAS, frame" }
      - { run: hermite_papr, block: steady, label: "AFBM Hermite, steady state" }
      - { run: phydyas_papr, block: steady, label: "AFBM PHYDYAS, steady state" }
  - name: psd
    kind: psd
    title: Spectra of AFBM and AFDM
    caption: The paper's Fig. 4. AFBM takes 192 subcarriers and AFDM 128.
    subcarriers: 256
    series: [hermite_spectrum, afdm_spectrum, phydyas_spectrum]
  - name: ber
    kind: ber
    title: BER over three random paths, with LMMSE
    caption: >-
      Delays up to 16 samples and Doppler up to 2 subcarrier spacings, with perfect CSI.
      The comparison is not equal in bandwidth: AFBM takes 192 subcarriers and the others 128.
    series: [afbm, afdm, fbmc, ofdm]
tables:
  - name: claims
    title: The paper's claims beside this run
    caption: >-
      PAPR is at a CCDF of 1e-3. OOBE is the highest level from 8 to 32 subcarriers past the band. BER is at
      an Es/N0 of 15 dB.
    columns: [The paper claims, This run finds]
    rows:
      - - PAPR is 3 dB below AFDM's (abstract)
        - >-
          ${fixed(afdm_papr.frame.db_at["1e-3"] - hermite_papr.steady.db_at["1e-3"], 1)} dB below without the filter's
          ramps: ${fixed(hermite_papr.steady.db_at["1e-3"], 2)} dB against ${fixed(afdm_papr.frame.db_at["1e-3"], 2)} dB
      - - PAPR is 2 dB below AFDM's (section III)
        - ${fixed(afdm_papr.frame.db_at["1e-3"] - hermite_papr.frame.db_at["1e-3"], 1)} dB below over the whole frame with
          Hermite (${fixed(hermite_papr.frame.db_at["1e-3"], 2)} dB), and
          ${fixed(afdm_papr.frame.db_at["1e-3"] - phydyas_papr.frame.db_at["1e-3"], 1)} dB below with PHYDYAS
          (${fixed(phydyas_papr.frame.db_at["1e-3"], 2)} dB)
      - - OOBE reaches −100 dB with PHYDYAS
        - ${fixed(phydyas_spectrum.spectrum.oobe_db, 1)} dB
      - - The short Hermite filter leaks more, yet far less than AFDM
        - ${fixed(hermite_spectrum.spectrum.oobe_db, 1)} dB against AFDM's ${fixed(afdm_spectrum.spectrum.oobe_db, 1)} dB
      - - Compensation restores orthogonality at overlap 1.5, and a longer filter lowers the SIR
        - SIR ${fixed(hermite_spectrum.quality.sir_db, 2)} dB at overlap 1.5 (Hermite), and
          ${fixed(phydyas_spectrum.quality.sir_db, 2)} dB at overlap 4 (PHYDYAS)
      - - Each path has its own diagonal of the effective channel, here f − 5ℓ = −5, −11 and −13
        - The strongest diagonals are ${channel.matrix.diagonals[0].offset}, ${channel.matrix.diagonals[1].offset} and
          ${channel.matrix.diagonals[2].offset}, with
          ${fixed(100 * (channel.matrix.diagonals[0].share + channel.matrix.diagonals[1].share + channel.matrix.diagonals[2].share), 0)}%
          of the energy
      - - It withstands doubly dispersive channels as AFDM does
        - BER ${scientific(at(afbm, "snr_db", 15).errors.ber)} against AFDM's ${scientific(at(afdm, "snr_db", 15).errors.ber)},
          FBMC's ${scientific(at(fbmc, "snr_db", 15).errors.ber)} and OFDM's ${scientific(at(ofdm, "snr_db", 15).errors.ber)},
          in 1.5 times their band
      - - Its low OOBE survives a nonlinear amplifier
        - ${fixed(phydyas_amplified.spectrum.oobe_db, 1)} dB with PHYDYAS against AFDM's
          ${fixed(afdm_amplified.spectrum.oobe_db, 1)} dB, after a Rapp amplifier at 6 dB of input back-off. The study
          "amplifier" sweeps the back-off
  - name: links
    title: BER and spectral efficiency
    caption: >-
      QPSK at an Es/N0 of 15 dB. Eb/N0 counts a cyclic prefix's energy. Bandwidth is a fraction of the sample rate, and
      spectral efficiency counts prefixes and filter ramps in a frame's duration.
    columns: [Waveform, BER, Eb/N0 (dB), Bandwidth, bit/s/Hz]
    rows:
      - for: { link: [afbm, afdm, fbmc, ofdm] }
        cells:
          - ${label(link)}
          - ${scientific(at(link, "snr_db", 15).errors.ber)}
          - for: { field: [ebn0_db, bandwidth, spectral_efficiency] }
            cells: ${fixed(at(link, "snr_db", 15).noise[field], 2)}
