// Gray-coded QAM of unit mean energy, as in 3GPP TS 38.211 section 5.1. Arrays come from a `Memory`, and
// an output must be a whole array or the start of one: what follows it may be overwritten.
import { kernels } from "../kernels.ts";

export const QAM_ORDERS = [2, 4, 16, 64, 256, 1024] as const;

export function bitsPerSymbol(order: number): number {
  return 31 - Math.clz32(order);
}

/** The levels on an axis are the odd multiples of this. */
export function unitOf(order: number): number {
  return order === 2 ? Math.SQRT1_2 : Math.sqrt(1.5 / (order - 1));
}

/** Maps all of `bits`, one to a byte. */
export function qamMap(y: Float32Array, bits: Uint8Array, order: number): void {
  if (order === 2) {
    for (let i = 0; i < bits.length; i++) y[2 * i] = y[2 * i + 1] = (1 - 2 * (bits[i] & 1)) * Math.SQRT1_2;
    return;
  }
  const width = bitsPerSymbol(order);
  kernels.qamMap(y.byteOffset, bits.byteOffset, bits.length / width, width / 2, unitOf(order));
}

/** The bits of the point nearest to each sample of x. */
export function qamDemap(bits: Uint8Array, x: Float32Array, order: number): void {
  if (order === 2) {
    for (let i = 0; 2 * i < x.length; i++) bits[i] = Number(x[2 * i] + x[2 * i + 1] < 0);
    return;
  }
  kernels.qamDemap(bits.byteOffset, x.byteOffset, x.length / 2, bitsPerSymbol(order) / 2, unitOf(order));
}
