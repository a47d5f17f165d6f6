// Runs the programs that rows/compile.ts writes. An instruction is eight 32-bit words:
// operation, radix, first cell, end of the cells, stride, plain bytes, sources, factors.
import { add, CELL, imaginary, mul, real, storeCell, sub } from "./lanes";
import { lastPass, splitPass } from "./passes";
import { cellsToRows, rowsToCells } from "./transpose";

const INSTRUCTION: usize = 32;
const GATHER_AND_SPLIT = 0;
const SPLIT = 1;
const LAST = 2;
const LAST_WEIGHTED = 3;
const OUTPUT = 5;

/** Makes each cell the sum of `terms` weighted cells. */
function sumCells(terms: usize, table: usize, weights: usize, cells: usize, end: usize): void {
  let source = table;
  let factor = weights;
  for (let at = cells; at < end; at += CELL) {
    let re = f32x4.splat(0);
    let im = f32x4.splat(0);
    for (let term: usize = 0; term < terms; term++, source += 4, factor += 8) {
      const cell = load<usize>(source);
      const c = v128.load32_splat(factor);
      const s = v128.load32_splat(factor, 4);
      re = add(re, sub(mul(real(cell), c), mul(imaginary(cell), s)));
      im = add(im, add(mul(real(cell), s), mul(imaginary(cell), c)));
    }
    storeCell(at, re, im);
  }
}

/** Returns the table of the closing instruction, which lists the cells of the output. */
function runPasses(program: usize): usize {
  let next = program;
  for (; load<i32>(next) !== OUTPUT; next += INSTRUCTION) {
    const operation = load<i32>(next);
    const radix = load<usize>(next, 4);
    const cells = load<usize>(next, 8);
    const end = load<usize>(next, 12);
    const stride = load<usize>(next, 16);
    const plain = load<usize>(next, 20);
    const sources = load<usize>(next, 24);
    const factors = load<usize>(next, 28);
    if (operation === SPLIT) splitPass(radix, false, 0, factors, cells, end, stride, plain);
    else if (operation === GATHER_AND_SPLIT) splitPass(radix, true, sources, factors, cells, end, stride, plain);
    else if (operation === LAST) lastPass(radix, false, 0, cells, end);
    else if (operation === LAST_WEIGHTED) lastPass(radix, true, factors, cells, end);
    else sumCells(radix, sources, factors, cells, end);
  }
  return load<usize>(next, 24);
}

export function runRows(
  program: usize,
  cells: usize,
  gain: f32,
  x: usize,
  inItems: usize,
  y: usize,
  outItems: usize,
  rows: usize,
): void {
  const inBytes: usize = 8 * inItems;
  const outBytes: usize = 8 * outItems;
  for (let a: usize = 0; a < rows; a += 4) {
    // Lanes past the last row repeat it, and write the same values to the same place.
    const b = min(a + 1, rows - 1);
    const c = min(a + 2, rows - 1);
    const d = min(a + 3, rows - 1);
    rowsToCells(cells, x + a * inBytes, x + b * inBytes, x + c * inBytes, x + d * inBytes, inBytes);
    cellsToRows(
      runPasses(program),
      gain,
      y + a * outBytes,
      y + b * outBytes,
      y + c * outBytes,
      y + d * outBytes,
      outBytes,
    );
  }
}
