// The shape of an in-place, decimation-in-frequency FFT.
//
// The powers of 5, 3 and 2 in the size are the axes of a multidimensional transform (Good and Thomas), so no
// twiddle factors are needed between them. That shuffles the input and the output, which costs nothing here,
// since both are reached through tables of addresses.

/** Splits each transform into `radix` shorter ones of `stride` items. */
export interface Pass {
  radix: number;
  stride: number;
  /** The butterflies at the start of each transform that have no twiddle factors. */
  plain: number;
  /** For each later butterfly, the twiddle factors of all its outputs but the first: interleaved re and im. */
  twiddles: Float64Array;
}

export interface FftPlan {
  passes: Pass[];
  /** The input that each butterfly of the first pass reads, butterfly by butterfly. */
  inputs: Int32Array;
  /** Where each bin ends up. */
  outputs: Int32Array;
}

/** For each prime in the size, the radices of its passes. Undefined if there is a prime above 5. */
export function radicesOf(size: number): number[][] | undefined {
  let rest = size;
  const [fives, threes, twos] = [5, 3, 2].map((prime) => {
    const found: number[] = [];
    for (; rest % prime === 0; rest /= prime) found.push(prime);
    return found;
  });
  return rest === 1 ? [fives, threes, powerOfTwoRadices(twos.length)].filter(({ length }) => length > 0) : undefined;
}

/**
 * Radix 4 is the fastest, since a radix-8 butterfly runs out of registers. One radix-8 pass still beats radix 4 plus
 * radix 2.
 */
function powerOfTwoRadices(bits: number): number[] {
  if (bits <= 3) return bits === 0 ? [] : [2 ** bits];
  return [4, ...powerOfTwoRadices(bits - 2)];
}

export function planFft(size: number, axes: number[][]): FftPlan {
  const passes: Pass[] = [];
  const [order, outputs] = [new Int32Array(size), new Int32Array(size)];
  let inner = size;
  for (const radices of axes) {
    const length = radices.reduce((product, radix) => product * radix);
    inner /= length;
    for (let at = 0; at < size; at++)
      order[at] = (order[at] + (Math.floor(at / inner) % length) * (size / length)) % size;
    let rest = length;
    for (const radix of radices) {
      const done = length / rest;
      rest /= radix;
      passes.push({ radix, stride: rest * inner, plain: inner, twiddles: twiddlesOf(radix, rest, inner) });
      for (let bin = 0; bin < size; bin++) outputs[bin] += (Math.floor((bin % length) / done) % radix) * rest * inner;
    }
  }
  const [{ radix, stride }] = passes;
  return { passes, outputs, inputs: order.map((_, i) => order[Math.floor(i / radix) + (i % radix) * stride]) };
}

/** exp(-j2πik/(radix·rest)) for i and k from 1. Each i comes `inner` times, once for each item of the inner axes. */
function twiddlesOf(radix: number, rest: number, inner: number): Float64Array {
  const table = new Float64Array(2 * (rest - 1) * inner * (radix - 1));
  for (let butterfly = inner, at = 0; butterfly < rest * inner; butterfly++) {
    for (let k = 1; k < radix; k++, at += 2) {
      const angle = (-2 * Math.PI * Math.floor(butterfly / inner) * k) / (radix * rest);
      table[at] = Math.cos(angle);
      table[at + 1] = Math.sin(angle);
    }
  }
  return table;
}

export function powerOfTwoFrom(least: number): number {
  return 2 ** Math.max(0, Math.ceil(Math.log2(least)));
}
