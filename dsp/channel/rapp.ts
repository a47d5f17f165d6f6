/** y = x / (1 + (|x|²/saturation)^p)^(1/2p), where `saturation` is the highest output power and p the smoothness. */
export function applyRapp(y: Float32Array, x: Float32Array, saturation: number, p: number): void {
  for (let i = 0; i < x.length; i += 2) {
    const gain = gainAt((x[i] * x[i] + x[i + 1] * x[i + 1]) / saturation, p);
    y[i] = gain * x[i];
    y[i + 1] = gain * x[i + 1];
  }
}

function gainAt(drive: number, p: number): number {
  // Square roots are several times quicker than powers, and 2 is the usual smoothness.
  if (p === 2) return 1 / Math.sqrt(Math.sqrt(1 + drive * drive));
  // Above saturation, drive^p would overflow for a hard limiter.
  return drive <= 1 ? (1 + drive ** p) ** (-0.5 / p) : (1 + drive ** -p) ** (-0.5 / p) / Math.sqrt(drive);
}
