import { binomialInterval, type Interval } from "./interval.ts";

/** The bins that are not empty, ascending. Bin k counts the values above k - 1 and up to k. */
export interface Histogram {
  bins: number[];
  counts: number[];
}

// These two run for every batch. Arrays that grew by `push` would leave enough garbage to make the heap grow.

export function sparseHistogram(dense: Uint32Array): Histogram {
  let size = 0;
  for (let bin = 0; bin < dense.length; bin++) if (dense[bin] > 0) size++;
  const [bins, counts] = [new Array<number>(size), new Array<number>(size)];
  for (let bin = 0, i = 0; i < size; bin++) {
    if (dense[bin] === 0) continue;
    bins[i] = bin;
    counts[i++] = dense[bin];
  }
  return { bins, counts };
}

export function mergeHistograms(a: Histogram, b: Histogram): Histogram {
  const counts = a.counts.slice();
  for (let i = 0, j = 0; j < b.bins.length; j++) {
    while (i < a.bins.length && a.bins[i] < b.bins[j]) i++;
    if (a.bins[i] !== b.bins[j]) return withNewBins(a, b);
    counts[i] += b.counts[j];
  }
  return { bins: a.bins, counts };
}

function withNewBins(a: Histogram, b: Histogram): Histogram {
  const merged: Histogram = { bins: [], counts: [] };
  for (let i = 0, j = 0; i < a.bins.length || j < b.bins.length; ) {
    const bin = j === b.bins.length || a.bins[i] < b.bins[j] ? a.bins[i] : b.bins[j];
    merged.bins.push(bin);
    merged.counts.push((a.bins[i] === bin ? a.counts[i++] : 0) + (b.bins[j] === bin ? b.counts[j++] : 0));
  }
  return merged;
}

/** Entry k is the number of values above k, from k = 0 to the last bin. */
export function exceedances({ bins, counts }: Histogram): number[] {
  const above = new Array<number>((bins.at(-1) ?? 0) + 1).fill(0);
  for (const [i, bin] of bins.entries()) if (bin > 0) above[bin - 1] = counts[i];
  for (let k = above.length - 2; k >= 0; k--) above[k] += above[k + 1];
  return above;
}

/**
 * The least level that at most one value in `rarity` exceeds. Its 95% interval reaches the levels at which
 * the binomial interval of the share above them excludes that probability, so it assumes no distribution.
 */
export function tailLevel(above: number[], total: number, rarity: number): Interval & { level: number } {
  const firstWhere = (holds: (count: number) => boolean) => {
    let [low, high] = [0, above.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (holds(above[middle])) high = middle;
      else low = middle + 1;
    }
    return low;
  };
  return {
    level: firstWhere((count) => count * rarity <= total),
    low: Math.max(0, firstWhere((count) => binomialInterval(count, total).low * rarity < 1) - 1),
    high: firstWhere((count) => binomialInterval(count, total).high * rarity <= 1),
  };
}
