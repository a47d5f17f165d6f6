# yaml-language-server: $schema=../../schemas/study.schema.json
version: 1
title: Sensing with AFBM, AFDM and OFDM
description: >-
  A monostatic radar that knows the frame it sent: 2,048 QPSK symbols in 4,352 samples, at ${carrier / 1e9} GHz and
  ${sample_rate / 1e6} MHz. Of 256 subcarriers AFBM takes 192, and AFDM and OFDM take 128. The SNR of an echo, integrated
  over the frame, is about 33 dB above Es/N0.
variables: { carrier: 28e9, sample_rate: 15.36e6 } # as in the runs; the last table needs them
runs:
  ${name}:
    for: &all [{ name: afbm, label: AFBM, tx: afbm }, &afdm { name: afdm, label: AFDM, tx: afdm_oversampled },
      &ofdm { name: ofdm, label: OFDM, tx: ofdm }]
    flowgraph: radar_accuracy
    label: $label
    set: { waveform: $tx }
    stop: &frames { frames: 600 }
  ${name}_wide: { for: [*afdm, *ofdm], flowgraph: radar_accuracy, label: "${label} on 192 subcarriers",
    set: { waveform: $tx, L: 192, snr_db: 0 }, stop: *frames }
  ${name}_scene: { for: *all, flowgraph: radar_scene, label: $label, set: { waveform: $tx } }
  ${name}_noise: { for: *all, flowgraph: radar_detection, label: $label, set: { waveform: $tx, targets: [], snr_db: 0 },
    sweep: &rates { pfa: [1e-4, 1e-3, 1e-2] }, stop: *frames }
  ${name}_detection: { for: *all, flowgraph: radar_detection, label: $label, set: { waveform: $tx } }
  ${name}_pair: { for: *all, flowgraph: radar_resolution, label: $label, set: { waveform: $tx } }
  ${name}_ambiguity: { for: *all, flowgraph: radar_ambiguity, label: $label, set: { waveform: $tx } }
figures:
  - { name: range_velocity, kind: map, title: Five targets in one frame, z: { min: -40, max: 0 },
      caption: At an Es/N0 of 10 dB. The weak target at 93 m is 25 dB below its neighbour. Crosses are off-grid estimates.,
      series: [afbm_scene, afdm_scene, ofdm_scene] }
  - { for: &axes [{ axis: range, Axis: Range }, { axis: velocity, Axis: Velocity }],
      name: "${axis}_rmse", kind: curve, field: "${axis}_rmse", title: "${Axis} RMSE of one target",
      caption: "Over all frames, outliers included. The Cramér-Rao bounds are those of the frames that were sent.",
      series: [afbm, afdm, ofdm, { for: *all, run: $name, field: "${axis}_bound", label: "${label} bound" }] }
  - name: false_alarms
    kind: curve
    field: alarm_rate
    title: False alarms in noise alone
    x: { label: Target false-alarm rate, log: true, min: 7e-5, max: 1.4e-2 }
    y: { label: Measured false-alarm rate }
    series:
      - { for: &detectors [[{ block: cfar, errors: cfar_errors, detector: CA-CFAR },
          { block: estimate, errors: errors, detector: estimator }], *all],
          run: "${name}_noise", block: $block, label: "${label}, ${detector}" }
      - { run: afbm_noise, block: cfar, field: pfa, label: target }
  - { name: detection, kind: curve, field: detection_rate, title: Probability of detection, y: { min: 0, max: 1 },
      caption: "One target, at a false-alarm rate of 1e-4 per cell. It counts as detected within 15 m and 15 m/s.",
      series: [{ for: *detectors, run: "${name}_detection", block: $errors, label: "${label}, ${detector}" }] }
  - { name: resolution, kind: curve, field: detection_rate, title: Two close targets, x: { label: Separation (m) },
      caption: "At one velocity, 6 dB apart, at an Es/N0 of 0 dB. Each counts as detected within a third of the separation.",
      y: { min: 0, max: 1 }, series: [afbm_pair, afdm_pair, ofdm_pair] }
  - { name: ambiguity, kind: ambiguity, title: Ambiguity functions, y: &doppler { label: Doppler shift (subcarriers) },
      caption: "The mean over frames. A sample of delay is ${fixed(299792458 / (2 * sample_rate), 2)} m, and a shift of
        one subcarrier is ${fixed(299792458 * sample_rate / (512 * carrier), 0)} m/s.",
      z: { min: -40, max: 0 }, series: &near [{ for: *all, run: "${name}_ambiguity", block: near }] }
  - { name: zero_doppler, kind: cut, field: zero_doppler, title: Ambiguity at zero Doppler, series: *near }
  - { name: zero_delay, kind: cut, field: zero_delay, title: Ambiguity at zero delay, x: *doppler, series: *near }
  - { name: far_delays, kind: cut, field: zero_doppler, title: "Ambiguity at zero Doppler, out to a symbol's length",
      caption: "A cyclic prefix repeats the signal 256 samples later, so every target has a ghost at that delay.",
      x: { min: 0 }, series: [{ for: *all, run: "${name}_ambiguity", block: far }] }
tables:
  - name: accuracy
    title: RMSE relative to the Cramér-Rao bound
    caption: In dB, at three values of Es/N0 above the threshold. In brackets, the upper end of the 95% confidence interval.
    columns: [Waveform, { for: &cases [*axes, { snr: [-15, 0, 20], rmse: "${axis}_rmse", high: "${axis}_rmse_high",
      crb: "${axis}_bound" }], cells: "${Axis}, ${snr} dB" }]
    rows:
      - for: { run: [afbm, afdm, ofdm] }
        cells:
          - ${label(run)}
          - for: *cases
            cells: ${fixed(20 * log10(at(run, "snr_db", snr).errors[rmse] / at(run, "snr_db", snr).bound[crb]), 2)}
              (${fixed(20 * log10(at(run, "snr_db", snr).errors[high] / at(run, "snr_db", snr).bound[crb]), 2)})
  - name: equal_energy
    title: Accuracy at equal energy
    caption: Measured at an Es/N0 of 0 dB and scaled to an echo SNR of 30 dB, so prefixes and extra symbols give no lead.
    columns: [Waveform, Range bound (m), Range RMSE (m), Velocity bound (m/s), Velocity RMSE (m/s)]
    rows:
      - for: { run: [afbm, afdm, ofdm, afdm_wide, ofdm_wide] }
        cells:
          - ${label(run)}
          - for: [*axes, [{ block: bound, field: "${axis}_bound" }, { block: errors, field: "${axis}_rmse" }]]
            cells: ${fixed(at(run, "snr_db", 0)[block][field] * 10^((at(run, "snr_db", 0).bound.echo_snr_db - 30) / 20), 3)}
  - name: false_alarms
    title: False-alarm rate, measured / target
    caption: In brackets, the 95% confidence interval.
    columns: [Waveform, Detector, { for: *rates, cells: "Target ${pfa}" }]
    rows:
      - for: [*detectors, { run: "${name}_noise" }]
        cells:
          - ${label(run)}
          - ${detector}
          - for: *rates
            cells: ${fixed(at(run, "pfa", pfa)[block].alarm_rate / pfa, 2)}
              (${fixed(at(run, "pfa", pfa)[block].alarm_rate_low / pfa, 2)}
              to ${fixed(at(run, "pfa", pfa)[block].alarm_rate_high / pfa, 2)})
  - name: resolution
    title: Resolution and sidelobes
    caption: Widths are at half power, and PSL is the peak sidelobe level. Targets are counted in the frame that has five.
    columns: [Waveform, Range width (m), Velocity width (m/s), Range PSL (dB), Velocity PSL (dB),
      Sidelobe at 256 samples (dB), "Targets reported: CA-CFAR, estimator"]
    rows:
      - for: [*all, { run: "${name}_ambiguity", scene: "${name}_scene" }]
        cells:
          - ${label(run)}
          - ${fixed(run.near.zero_doppler.width_3db * 299792458 / (2 * sample_rate), 1)}
          - ${fixed(run.near.zero_delay.width_3db * sample_rate / 256 * 299792458 / (2 * carrier), 1)}
          - { for: { cut: [zero_doppler, zero_delay] }, cells: "${fixed(run.near[cut].psl_db, 1)}" }
          - ${fixed(run.far.zero_doppler.db[300 + 256], 1)}
          - ${round(scene.cfar.found_per_frame)}, ${round(scene.estimate.found_per_frame)}
