// Gray-coded QAM of unit mean energy, as in 3GPP TS 38.211 section 5.1. Bits are one to a byte.
import { kernels } from "../kernels.ts";
import { inKernelMemory } from "../memory.ts";
import { checkBits, checkComplex, checkFloats, checkRange, isReadable, staged } from "../operands.ts";

export const QAM_ORDERS = [2, 4, 16, 64, 256, 1024] as const;
const ORDERS_IN_WORDS = `one of ${QAM_ORDERS.join(", ")}`;

export function bitsPerSymbol(order: number): number {
  return 31 - Math.clz32(order);
}

/** The levels on an axis are the odd multiples of this. */
export function unitOf(order: number): number {
  return order === 2 ? Math.SQRT1_2 : Math.sqrt(1.5 / (order - 1));
}

/** Gives its bits per symbol. */
function checkOrder(who: string, order: number): number {
  checkRange(who, "order", order, (QAM_ORDERS as readonly number[]).includes(order), ORDERS_IN_WORDS);
  return bitsPerSymbol(order);
}

/** A complex symbol for each log2(order) bits. */
export function qamMap(bits: Uint8Array, order: number, out?: Float32Array): Float32Array {
  checkBits("qamMap", "bits", bits);
  const width = checkOrder("qamMap", order);
  const symbols = bits.length / width;
  if (!Number.isInteger(symbols)) {
    throw new RangeError(`qamMap: order ${order} needs a multiple of ${width} bits, not ${bits.length}`);
  }
  const y = out ?? new Float32Array(2 * symbols);
  checkFloats("qamMap", "out", y, 2 * symbols);
  if (!(inKernelMemory(y) && isReadable(bits, y))) staged([bits, y], true, (bits, y) => qamMap(bits, order, y));
  else if (order > 2) kernels.qamMap(y.byteOffset, bits.byteOffset, symbols, width / 2, unitOf(order));
  else for (let i = 0; i < symbols; i++) y[2 * i] = y[2 * i + 1] = (1 - 2 * (bits[i] & 1)) * Math.SQRT1_2;
  return y;
}

/** Hard decisions: the bits of the constellation point nearest to each complex sample. */
export function qamDemap(x: Float32Array, order: number, out?: Uint8Array): Uint8Array {
  checkComplex("qamDemap", "x", x);
  const width = checkOrder("qamDemap", order);
  const symbols = x.length / 2;
  const bits = out ?? new Uint8Array(symbols * width);
  checkBits("qamDemap", "out", bits, symbols * width);
  if (!(inKernelMemory(bits) && isReadable(x, bits))) staged([x, bits], true, (x, bits) => qamDemap(x, order, bits));
  else if (order > 2) kernels.qamDemap(bits.byteOffset, x.byteOffset, symbols, width / 2, unitOf(order));
  else for (let i = 0; i < symbols; i++) bits[i] = Number(x[2 * i] + x[2 * i + 1] < 0);
  return bits;
}

/** The constellation. Point m carries the binary digits of m, the most significant first. */
export function qamPoints(order: number): Float32Array {
  const width = checkOrder("qamPoints", order);
  const digit = (i: number) => (Math.floor(i / width) >> (width - 1 - (i % width))) & 1;
  const bits = Uint8Array.from({ length: order * width }, (_, i) => digit(i));
  return qamMap(bits, order);
}
