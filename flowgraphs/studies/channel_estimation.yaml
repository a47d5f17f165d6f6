# yaml-language-server: $schema=../../schemas/study.schema.json
version: 1
title: Channel estimation for AFBM and AFDM
description: >-
  What does it cost to estimate the channel? QPSK, 512 symbols per frame, of which one in eight is a pilot. The estimator
  knows neither the number of paths nor the noise variance. Both LMMSE detectors know the pilots and get the same
  frames. AFBM takes 192 subcarriers; AFDM takes 128 and has a cyclic prefix.
runs:
  afbm: { flowgraph: pilot_link, label: AFBM, stop: { frames: 800 } }
  afdm: { flowgraph: pilot_link, label: AFDM, set: { waveform: afdm_oversampled_tx }, stop: { frames: 800 } }
  afbm_pilots: { flowgraph: pilot_link, label: "AFBM, pilots alone", set: { rounds: 0 }, stop: { frames: 300 } }
  afdm_pilots:
    flowgraph: pilot_link
    label: AFDM, pilots alone
    set: { waveform: afdm_oversampled_tx, rounds: 0 }
    stop: { frames: 300 }
  afbm_tdl: { flowgraph: pilot_tdl_link, label: "AFBM, TDL-C", stop: { frames: 120 } }
  afdm_tdl: { flowgraph: pilot_tdl_link, label: "AFDM, TDL-C", set: { waveform: afdm_oversampled_tx }, stop: { frames: 120 } }
  afbm_plain: { flowgraph: waveform_paths_link, label: "AFBM, no pilots", set: { snr_db: 15 }, stop: { frames: 1 } }
  afdm_plain:
    flowgraph: waveform_paths_link
    label: AFDM, no pilots
    set: { waveform: afdm_oversampled_tx, snr_db: 15 }
    stop: { frames: 1 }
figures:
  - name: ber
    kind: ber
    title: BER over three random paths
    caption: Integer delays up to 16 samples, and Doppler shifts up to two subcarriers.
    series:
      - for: &cases
          - [{ block: errors, csi: estimated }, { block: known_errors, csi: perfect }]
          - [{ name: afbm, label: AFBM }, { name: afdm, label: AFDM }]
        run: $name
        block: $block
        label: ${label}, ${csi} CSI
      - { run: afbm_pilots, block: errors }
      - { run: afdm_pilots, block: errors }
  - name: nmse
    kind: curve
    field: nmse_db
    title: NMSE of the channel estimate over three random paths
    caption: With the pilots alone, the unknown data act as noise and set a floor.
    series: [afbm, afdm, afbm_pilots, afdm_pilots]
  - name: paths
    kind: curve
    field: mean_paths
    title: Estimated number of paths
    caption: The random channel has 3. TDL-C has 24, each with a continuous Doppler spectrum.
    y: { min: 0 }
    series: [afbm, afdm, afbm_tdl, afdm_tdl]
  - name: ber_tdl
    kind: ber
    title: BER on TDL-C
    caption: A delay spread of 300 ns at 500 km/h, 4 GHz and 3.84 MHz. Fractional delays are searched in half samples.
    series: [{ for: *cases, run: "${name}_tdl", block: $block, label: "${label}, ${csi} CSI" }]
  - name: nmse_tdl
    kind: curve
    field: nmse_db
    title: NMSE of the channel estimate on TDL-C
    series: [afbm_tdl, afdm_tdl]
tables:
  - name: errors
    title: Estimated against perfect CSI at an Es/N0 of 15 dB
    caption: >-
      The ratio is of bit errors on the same frames. A few deep fades cause most of the errors, so the BERs are less
      certain than their ratios, and rows differ in their number of frames; the figures show the confidence intervals.
    columns: [Link, "BER, estimated CSI", "BER, perfect CSI", BER ratio, NMSE (dB), Estimated paths, Estimated noise (dB)]
    rows:
      - for: { link: [afbm, afdm, afbm_pilots, afdm_pilots, afbm_tdl, afdm_tdl] }
        cells:
          - ${label(link)}
          - ${scientific(at(link, "snr_db", 15).errors.ber)}
          - ${scientific(at(link, "snr_db", 15).known_errors.ber)}
          - ${fixed(at(link, "snr_db", 15).errors.ber / at(link, "snr_db", 15).known_errors.ber, 2)}
          - ${fixed(at(link, "snr_db", 15).accuracy.nmse_db, 1)}
          - ${fixed(at(link, "snr_db", 15).estimate.mean_paths, 2)}
          - ${fixed(at(link, "snr_db", 15).estimate.noise_db, 1)}
  - name: cost
    title: Pilot overhead
    caption: Eb/N0 at an Es/N0 of 15 dB. It counts the energy of pilots and cyclic prefixes.
    columns: [Link, Eb/N0 (dB), Spectral efficiency (bit/s/Hz)]
    rows:
      - for: { link: [afbm_plain, afbm, afdm_plain, afdm] }
        cells:
          - ${label(link)}
          - ${fixed(at(link, "snr_db", 15).noise.ebn0_db, 2)}
          - ${fixed(at(link, "snr_db", 15).noise.spectral_efficiency, 3)}
