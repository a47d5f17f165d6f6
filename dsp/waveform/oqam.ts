// Slot k carries the real parts (k even) or the imaginary parts (k odd) of row ⌊k/2⌋, each times j^(l+k).

/** j^m is COS[m % 4] + j·SIN[m % 4]. */
const COS = Float32Array.of(1, 0, -1, 0);
const SIN = Float32Array.of(0, 1, 0, -1);

export function stagger(slots: Float32Array, symbols: Float32Array, size: number): void {
  const row = 2 * size;
  for (let start = 0, k = 0; start < symbols.length; start += row, k += 2) {
    for (let l = 0, from = start, even = 2 * start; l < size; l++, from += 2, even += 2) {
      const cos = COS[(l + k) & 3];
      const sin = SIN[(l + k) & 3];
      const re = symbols[from];
      const im = symbols[from + 1];
      slots[even] = re * cos;
      slots[even + 1] = re * sin;
      slots[even + row] = -im * sin;
      slots[even + row + 1] = im * cos;
    }
  }
}

/** The adjoint of `stagger` under the real inner product, and its left inverse. */
export function unstagger(symbols: Float32Array, slots: Float32Array, size: number): void {
  const row = 2 * size;
  for (let start = 0, k = 0; start < symbols.length; start += row, k += 2) {
    for (let l = 0, to = start, even = 2 * start; l < size; l++, to += 2, even += 2) {
      const cos = COS[(l + k) & 3];
      const sin = SIN[(l + k) & 3];
      symbols[to] = slots[even] * cos + slots[even + 1] * sin;
      symbols[to + 1] = slots[even + row + 1] * cos - slots[even + row] * sin;
    }
  }
}
