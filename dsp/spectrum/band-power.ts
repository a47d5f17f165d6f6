// A spectrum here has DC in bin 0 and has a period of one cycle per sample. A bin's power counts as spread evenly over it.

/** Calls `visit` with the edges and the power of each piece of a bin from `low` to `high`, until it returns true. */
function walk(
  power: readonly number[],
  [low, high]: readonly number[],
  visit: (from: number, to: number, held: number) => boolean,
): void {
  const bins = power.length;
  for (let k = Math.round(low * bins); k - 0.5 < high * bins; k++) {
    const [from, to] = [Math.max(low * bins, k - 0.5), Math.min(high * bins, k + 0.5)];
    if (visit(from / bins, to / bins, (to - from) * power[((k % bins) + bins) % bins])) return;
  }
}

export function powerBetween(power: readonly number[], low: number, high: number): number {
  let sum = 0;
  walk(power, [low, high], (_from, _to, held) => {
    sum += held;
    return false;
  });
  return sum;
}

/**
 * The edges of the band that leaves (1 - share)/2 of the power on each side, within half a cycle of `centre`.
 * `occupiedBand` finds the narrowest band instead, which needs no centre but can leave unequal tails.
 */
export function equalTailBand(power: readonly number[], share: number, centre: number): [number, number] {
  const total = power.reduce((sum, value) => sum + value, 0);
  if (total === 0) return [centre, centre];
  const edge = (below: number) => {
    let [left, found] = [below * total, centre + 0.5];
    walk(power, [centre - 0.5, centre + 0.5], (from, to, held) => {
      if (held >= left) found = from + ((to - from) * left) / held;
      left -= held;
      return left <= 0;
    });
    return found;
  };
  return [edge((1 - share) / 2), edge((1 + share) / 2)];
}

/**
 * The width, in cycles per sample, of the narrowest band that holds this share of the power. The band may wrap round
 * from 0.5 to -0.5, and a bin's power counts as spread evenly over it.
 */
export function occupiedBand(power: readonly number[], share: number): number {
  const bins = power.length;
  const wanted = share * power.reduce((sum, value) => sum + value, 0);
  let [narrowest, end, held] = [bins, 0, 0];
  for (let start = 0; start < bins; start++) {
    while (end < start + bins && held < wanted) held += power[end++ % bins];
    const excess = (held - wanted) / Math.min(power[start], power[(end - 1) % bins]);
    if (excess >= 0) narrowest = Math.min(narrowest, end - start - Math.min(1, excess));
    held -= power[start];
  }
  return narrowest / bins;
}
