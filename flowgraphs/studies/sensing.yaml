# yaml-language-server: $schema=../../schemas/study.schema.json
version: 1
title: Sensing with AFBM, AFDM and OFDM
description: >-
  A radar that knows the frame it sent: 2,048 QPSK symbols in 4,352 samples, at ${carrier / 1e9} GHz and
  ${sample_rate / 1e6} MHz. Of 256 subcarriers AFBM takes 192, and AFDM and OFDM take 128. A whole echo's SNR is about
  33 dB above Es/N0.
variables: { carrier: 28e9, sample_rate: 15.36e6 } # as in the runs; the last table needs them
runs:
  afbm: { flowgraph: radar_accuracy, label: AFBM, set: { waveform: afbm }, stop: { frames: 600 } }
  afdm: { flowgraph: radar_accuracy, label: AFDM, set: { waveform: afdm_oversampled }, stop: { frames: 600 } }
  ofdm: { flowgraph: radar_accuracy, label: OFDM, set: { waveform: ofdm }, stop: { frames: 600 } }
  afdm_wide: { flowgraph: radar_accuracy, label: AFDM on 192 subcarriers, set: { waveform: afdm_oversampled, L: 192, snr_db: 0 }, stop: { frames: 600 } }
  ofdm_wide: { flowgraph: radar_accuracy, label: OFDM on 192 subcarriers, set: { waveform: ofdm, L: 192, snr_db: 0 }, stop: { frames: 600 } }
  afbm_scene: { flowgraph: radar_scene, label: AFBM, set: { waveform: afbm } }
  afdm_scene: { flowgraph: radar_scene, label: AFDM, set: { waveform: afdm_oversampled } }
  ofdm_scene: { flowgraph: radar_scene, label: OFDM, set: { waveform: ofdm } }
  afbm_noise: { flowgraph: radar_detection, label: AFBM, set: { waveform: afbm, targets: [], snr_db: 0 }, sweep: { pfa: [1e-4, 1e-3, 1e-2] }, stop: { frames: 600 } }
  afdm_noise: { flowgraph: radar_detection, label: AFDM, set: { waveform: afdm_oversampled, targets: [], snr_db: 0 }, sweep: { pfa: [1e-4, 1e-3, 1e-2] }, stop: { frames: 600 } }
  ofdm_noise: { flowgraph: radar_detection, label: OFDM, set: { waveform: ofdm, targets: [], snr_db: 0 }, sweep: { pfa: [1e-4, 1e-3, 1e-2] }, stop: { frames: 600 } }
  afbm_detection: { flowgraph: radar_detection, label: AFBM, set: { waveform: afbm } }
  afdm_detection: { flowgraph: radar_detection, label: AFDM, set: { waveform: afdm_oversampled } }
  ofdm_detection: { flowgraph: radar_detection, label: OFDM, set: { waveform: ofdm } }
  afbm_pair: { flowgraph: radar_resolution, label: AFBM, set: { waveform: afbm } }
  afdm_pair: { flowgraph: radar_resolution, label: AFDM, set: { waveform: afdm_oversampled } }
  ofdm_pair: { flowgraph: radar_resolution, label: OFDM, set: { waveform: ofdm } }
  afbm_ambiguity: { flowgraph: radar_ambiguity, label: AFBM, set: { waveform: afbm } }
  afdm_ambiguity: { flowgraph: radar_ambiguity, label: AFDM, set: { waveform: afdm_oversampled } }
  ofdm_ambiguity: { flowgraph: radar_ambiguity, label: OFDM, set: { waveform: ofdm } }
figures:
  - name: range_velocity
    kind: map
    title: Five targets in one frame
    caption: At an Es/N0 of 10 dB. The weak target at 93 m is 25 dB below its neighbour. Crosses are the off-grid estimates.
    z: { min: -40, max: 0 }
    series: [afbm_scene, afdm_scene, ofdm_scene]
  - name: range_rmse
    kind: curve
    field: range_rmse
    title: Range error of one target
    caption: Over all frames, outliers included. The Cramér-Rao bounds are those of the frames that were sent.
    series:
      - afbm
      - afdm
      - ofdm
      - { run: afbm, field: range_bound, label: AFBM bound }
      - { run: afdm, field: range_bound, label: AFDM bound }
      - { run: ofdm, field: range_bound, label: OFDM bound }
  - name: velocity_rmse
    kind: curve
    field: velocity_rmse
    title: Velocity error of one target
    caption: Over all frames, outliers included. The Cramér-Rao bounds are those of the frames that were sent.
    series:
      - afbm
      - afdm
      - ofdm
      - { run: afbm, field: velocity_bound, label: AFBM bound }
      - { run: afdm, field: velocity_bound, label: AFDM bound }
      - { run: ofdm, field: velocity_bound, label: OFDM bound }
  - name: false_alarms
    kind: curve
    field: alarm_rate
    title: False alarms in noise alone
    x: { label: False-alarm rate set, log: true, min: 7e-5, max: 1.4e-2 }
    y: { label: False-alarm rate measured }
    series:
      - { run: afbm_noise, block: cfar, label: "AFBM, cell averaging" }
      - { run: afdm_noise, block: cfar, label: "AFDM, cell averaging" }
      - { run: ofdm_noise, block: cfar, label: "OFDM, cell averaging" }
      - { run: afbm_noise, block: estimate, label: "AFBM, estimator" }
      - { run: afdm_noise, block: estimate, label: "AFDM, estimator" }
      - { run: ofdm_noise, block: estimate, label: "OFDM, estimator" }
      - { run: afbm_noise, block: cfar, field: pfa, label: as set }
  - name: detection
    kind: curve
    field: detection_rate
    title: Detection of one target
    caption: At a false-alarm rate of 1e-4 a cell. A target counts as found within 15 m and 15 m/s.
    y: { min: 0, max: 1 }
    series:
      - { run: afbm_detection, block: cfar_errors, label: "AFBM, cell averaging" }
      - { run: afdm_detection, block: cfar_errors, label: "AFDM, cell averaging" }
      - { run: ofdm_detection, block: cfar_errors, label: "OFDM, cell averaging" }
      - { run: afbm_detection, block: errors, label: "AFBM, estimator" }
      - { run: afdm_detection, block: errors, label: "AFDM, estimator" }
      - { run: ofdm_detection, block: errors, label: "OFDM, estimator" }
  - name: resolution
    kind: curve
    field: detection_rate
    title: Two close targets
    caption: At one velocity, 6 dB apart, at an Es/N0 of 0 dB. A target counts as found within a third of the separation.
    x: { label: Separation (m) }
    y: { min: 0, max: 1 }
    series: [afbm_pair, afdm_pair, ofdm_pair]
  - name: ambiguity
    kind: ambiguity
    title: Ambiguity functions
    caption: The mean over frames. A sample of delay is ${fixed(299792458 / (2 * sample_rate), 2)} m, and a shift of one subcarrier is ${fixed(299792458 * sample_rate / (512 * carrier), 0)} m/s.
    y: { label: Doppler shift (subcarriers) }
    z: { min: -40, max: 0 }
    series:
      - { run: afbm_ambiguity, block: near }
      - { run: afdm_ambiguity, block: near }
      - { run: ofdm_ambiguity, block: near }
  - name: zero_doppler
    kind: cut
    field: zero_doppler
    title: Ambiguity at zero Doppler
    series:
      - { run: afbm_ambiguity, block: near }
      - { run: afdm_ambiguity, block: near }
      - { run: ofdm_ambiguity, block: near }
  - name: zero_delay
    kind: cut
    field: zero_delay
    title: Ambiguity at zero delay
    x: { label: Doppler shift (subcarriers) }
    series:
      - { run: afbm_ambiguity, block: near }
      - { run: afdm_ambiguity, block: near }
      - { run: ofdm_ambiguity, block: near }
  - name: far_delays
    kind: cut
    field: zero_doppler
    title: Ambiguity at zero Doppler, out to a symbol's length
    caption: A cyclic prefix repeats the signal 256 samples later, so every target has a ghost at that delay.
    x: { min: 0 }
    series:
      - { run: afbm_ambiguity, block: far }
      - { run: afdm_ambiguity, block: far }
      - { run: ofdm_ambiguity, block: far }
tables:
  - name: accuracy
    title: RMSE over the Cramér-Rao bound
    caption: In dB, at three values of Es/N0 above the threshold. In brackets, the upper end of the 95% interval.
    columns: [Waveform, "Range, -15 dB", 0 dB, 20 dB, "Velocity, -15 dB", 0 dB, 20 dB]
    rows:
      - for: [{ run: afbm }, { run: afdm }, { run: ofdm }]
        cells:
          - ${label(run)}
          - ${fixed(20 * log10(at(run, "snr_db", -15).errors.range_rmse / at(run, "snr_db", -15).bound.range_bound), 2)} (${fixed(20 * log10(at(run, "snr_db", -15).errors.range_rmse_high / at(run, "snr_db", -15).bound.range_bound), 2)})
          - ${fixed(20 * log10(at(run, "snr_db", 0).errors.range_rmse / at(run, "snr_db", 0).bound.range_bound), 2)} (${fixed(20 * log10(at(run, "snr_db", 0).errors.range_rmse_high / at(run, "snr_db", 0).bound.range_bound), 2)})
          - ${fixed(20 * log10(at(run, "snr_db", 20).errors.range_rmse / at(run, "snr_db", 20).bound.range_bound), 2)} (${fixed(20 * log10(at(run, "snr_db", 20).errors.range_rmse_high / at(run, "snr_db", 20).bound.range_bound), 2)})
          - ${fixed(20 * log10(at(run, "snr_db", -15).errors.velocity_rmse / at(run, "snr_db", -15).bound.velocity_bound), 2)} (${fixed(20 * log10(at(run, "snr_db", -15).errors.velocity_rmse_high / at(run, "snr_db", -15).bound.velocity_bound), 2)})
          - ${fixed(20 * log10(at(run, "snr_db", 0).errors.velocity_rmse / at(run, "snr_db", 0).bound.velocity_bound), 2)} (${fixed(20 * log10(at(run, "snr_db", 0).errors.velocity_rmse_high / at(run, "snr_db", 0).bound.velocity_bound), 2)})
          - ${fixed(20 * log10(at(run, "snr_db", 20).errors.velocity_rmse / at(run, "snr_db", 20).bound.velocity_bound), 2)} (${fixed(20 * log10(at(run, "snr_db", 20).errors.velocity_rmse_high / at(run, "snr_db", 20).bound.velocity_bound), 2)})
  - name: equal_energy
    title: Accuracy at equal energy
    caption: Measured at an Es/N0 of 0 dB, and scaled to an echo SNR of 30 dB, so that prefixes and extra symbols give no lead.
    columns: [Waveform, Range bound (m), RMSE (m), Velocity bound (m/s), RMSE (m/s)]
    rows:
      - for: [{ run: afbm }, { run: afdm }, { run: ofdm }]
        cells:
          - ${label(run)}
          - ${fixed(at(run, "snr_db", 0).bound.range_bound * 10^((at(run, "snr_db", 0).bound.echo_snr_db - 30) / 20), 3)}
          - ${fixed(at(run, "snr_db", 0).errors.range_rmse * 10^((at(run, "snr_db", 0).bound.echo_snr_db - 30) / 20), 3)}
          - ${fixed(at(run, "snr_db", 0).bound.velocity_bound * 10^((at(run, "snr_db", 0).bound.echo_snr_db - 30) / 20), 3)}
          - ${fixed(at(run, "snr_db", 0).errors.velocity_rmse * 10^((at(run, "snr_db", 0).bound.echo_snr_db - 30) / 20), 3)}
      - for: [{ run: afdm_wide }, { run: ofdm_wide }]
        cells:
          - ${label(run)}
          - ${fixed(run.bound.range_bound * 10^((run.bound.echo_snr_db - 30) / 20), 3)}
          - ${fixed(run.errors.range_rmse * 10^((run.bound.echo_snr_db - 30) / 20), 3)}
          - ${fixed(run.bound.velocity_bound * 10^((run.bound.echo_snr_db - 30) / 20), 3)}
          - ${fixed(run.errors.velocity_rmse * 10^((run.bound.echo_snr_db - 30) / 20), 3)}
  - name: false_alarms
    title: False-alarm rate measured, over that set
    caption: With its 95% interval.
    columns: [Waveform, Detector, "1e-4", "1e-3", "1e-2"]
    rows:
      - for: [{ run: afbm_noise }, { run: afdm_noise }, { run: ofdm_noise }]
        cells:
          - ${label(run)}
          - cell averaging
          - >-
            ${fixed(at(run, "pfa", 1e-4).cfar.alarm_rate / 1e-4, 2)} (${fixed(at(run, "pfa", 1e-4).cfar.alarm_rate_low / 1e-4, 2)}
            to ${fixed(at(run, "pfa", 1e-4).cfar.alarm_rate_high / 1e-4, 2)})
          - >-
            ${fixed(at(run, "pfa", 1e-3).cfar.alarm_rate / 1e-3, 2)} (${fixed(at(run, "pfa", 1e-3).cfar.alarm_rate_low / 1e-3, 2)}
            to ${fixed(at(run, "pfa", 1e-3).cfar.alarm_rate_high / 1e-3, 2)})
          - >-
            ${fixed(at(run, "pfa", 1e-2).cfar.alarm_rate / 1e-2, 2)} (${fixed(at(run, "pfa", 1e-2).cfar.alarm_rate_low / 1e-2, 2)}
            to ${fixed(at(run, "pfa", 1e-2).cfar.alarm_rate_high / 1e-2, 2)})
      - for: [{ run: afbm_noise }, { run: afdm_noise }, { run: ofdm_noise }]
        cells:
          - ${label(run)}
          - estimator
          - >-
            ${fixed(at(run, "pfa", 1e-4).estimate.alarm_rate / 1e-4, 2)} (${fixed(at(run, "pfa", 1e-4).estimate.alarm_rate_low / 1e-4, 2)}
            to ${fixed(at(run, "pfa", 1e-4).estimate.alarm_rate_high / 1e-4, 2)})
          - >-
            ${fixed(at(run, "pfa", 1e-3).estimate.alarm_rate / 1e-3, 2)} (${fixed(at(run, "pfa", 1e-3).estimate.alarm_rate_low / 1e-3, 2)}
            to ${fixed(at(run, "pfa", 1e-3).estimate.alarm_rate_high / 1e-3, 2)})
          - >-
            ${fixed(at(run, "pfa", 1e-2).estimate.alarm_rate / 1e-2, 2)} (${fixed(at(run, "pfa", 1e-2).estimate.alarm_rate_low / 1e-2, 2)}
            to ${fixed(at(run, "pfa", 1e-2).estimate.alarm_rate_high / 1e-2, 2)})
  - name: resolution
    title: Resolution and sidelobes
    caption: Widths are at half power. The last column counts the targets reported in the frame with five.
    columns: [Waveform, Range width (m), Velocity width (m/s), Range PSL (dB), Velocity PSL (dB), At 256 samples (dB), "Cell averaging, estimator"]
    rows:
      - for:
          - { run: afbm_ambiguity, scene: afbm_scene }
          - { run: afdm_ambiguity, scene: afdm_scene }
          - { run: ofdm_ambiguity, scene: ofdm_scene }
        cells:
          - ${label(run)}
          - ${fixed(run.near.zero_doppler.width_3db * 299792458 / (2 * sample_rate), 1)}
          - ${fixed(run.near.zero_delay.width_3db * sample_rate / 256 * 299792458 / (2 * carrier), 1)}
          - ${fixed(run.near.zero_doppler.psl_db, 1)}
          - ${fixed(run.near.zero_delay.psl_db, 1)}
          - ${fixed(run.far.zero_doppler.db[300 + 256], 1)}
          - ${round(scene.cfar.found_per_frame)}, ${round(scene.estimate.found_per_frame)}
