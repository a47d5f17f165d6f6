import { add, mul } from "./lanes";

/**
 * y[n] = Σ c[q]·b_q[n] over `count` complex coefficients. The rows b_q are real (stored twice, for re and im) and
 * `stride` bytes apart. It can write up to 56 bytes past the end.
 */
export function combineRows(y: usize, items: usize, rows: usize, stride: usize, c: usize, count: usize): void {
  for (let i: usize = 0; i < 8 * items; i += 64) {
    let sum0 = f32x4.splat(0);
    let sum1 = sum0;
    let sum2 = sum0;
    let sum3 = sum0;
    for (let q: usize = 0, row = rows + i; q < count; q++, row += stride) {
      const factor = v128.load64_splat(c + 8 * q);
      sum0 = add(sum0, mul(factor, v128.load(row)));
      sum1 = add(sum1, mul(factor, v128.load(row, 16)));
      sum2 = add(sum2, mul(factor, v128.load(row, 32)));
      sum3 = add(sum3, mul(factor, v128.load(row, 48)));
    }
    v128.store(y + i, sum0);
    v128.store(y + i, sum1, 16);
    v128.store(y + i, sum2, 32);
    v128.store(y + i, sum3, 48);
  }
}
