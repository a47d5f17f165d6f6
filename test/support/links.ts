/** A quick QPSK link: 64 symbols per frame through noise, and with `fading` through a flat Rayleigh channel too. */
export function smallLink({ fading = false, extra = {}, wires = [], ...rest } = {}) {
  const channel = fading ? { channel: { type: "dd_channel", paths: 1, max_delay: 0, max_doppler: 0 } } : {};
  const detect = fading ? { detect: { type: "matched_filter", from: "channel" } } : {};
  const chain = {
    bits: { type: "random_bits", count: 128 },
    map: { type: "qam_map" },
    ...channel,
    noise: { type: "awgn", snr_db: "$snr_db" },
    ...detect,
    demap: { type: "qam_demap" },
  };
  return {
    variables: { snr_db: 6 },
    blocks: { ...chain, errors: { type: "ber" }, ...extra },
    connections: [`${Object.keys(chain).join(" -> ")} -> errors.received`, "bits -> errors.sent", ...wires],
    ...rest,
  };
}
