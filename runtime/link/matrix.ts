// A linear system as a dense matrix, found by sending each unit vector through it.
import type { Memory } from "../../dsp/memory.ts";
import { addScaled, dot, scaleComplex } from "../../dsp/vector.ts";
import type { SystemShape } from "../block/define.ts";
import type { SystemMatrix } from "../block/instance.ts";
import { lengthOf } from "../block/ports.ts";
import type { Apply } from "./arrays.ts";

/** Output items times input items: 4096 × 4096, which is 128 MiB of complex values. */
const MOST_ENTRIES = 2 ** 24;
/** A share of the energy, well above the rounding of single precision. */
const ROUNDING = 1e-10;
/** Columns are written this many at a time, so that each visit to a row fills a cache line. */
const TILE = 8;

export class MatrixTooLarge extends RangeError {
  readonly excess: string;
  readonly fix = "use a smaller frame, or work with system.forward and system.adjoint, which have no limit";

  constructor({ input, output }: SystemShape) {
    const excess = `the matrix of its system would have ${output.items} × ${input.items} entries, and the limit is ${MOST_ENTRIES}`;
    super(excess);
    this.excess = excess;
    this.message += `; ${this.fix}`;
  }
}

/** Gives `system.matrix`. It probes again only when `version` has changed, and takes no memory until it is called. */
export function matrixOf(
  memory: Memory,
  shape: SystemShape,
  forward: Apply,
  version: () => number,
): () => SystemMatrix {
  let probe: (() => SystemMatrix) | undefined;
  let known: { matrix: SystemMatrix; version: number } | undefined;
  return () => {
    if (known?.version === version()) return known.matrix;
    probe ??= prober(memory, shape, forward);
    known = { matrix: probe(), version: version() };
    return known.matrix;
  };
}

function prober(memory: Memory, { input, output }: SystemShape, forward: Apply): () => SystemMatrix {
  if (input.items * output.items > MOST_ENTRIES) throw new MatrixTooLarge({ input, output });
  const isComplex = complexLinearity(memory, { input, output }, forward);
  const unit = memory.floats(lengthOf(input));
  const responses = Array.from({ length: TILE }, () => memory.floats(lengthOf(output)));
  let room = memory.floats(0);
  return () => {
    const complex = isComplex();
    const width = complex ? 2 : 1;
    const [rows, columns] = [lengthOf(output) / width, lengthOf(input) / width];
    if (room.length < width * rows * columns) room = memory.floats(width * rows * columns);
    const values = room.subarray(0, width * rows * columns);
    for (let first = 0; first < columns; first += TILE) {
      const count = Math.min(TILE, columns - first);
      for (let c = 0; c < count; c++) {
        unit[width * (first + c)] = 1;
        forward(unit, responses[c]);
        unit[width * (first + c)] = 0;
      }
      for (let row = 0; row < rows; row++) {
        for (let c = 0, at = width * (row * columns + first); c < count; c++) {
          values[at++] = responses[c][width * row];
          if (complex) values[at++] = responses[c][2 * row + 1];
        }
      }
    }
    return { rows, columns, complex, values };
  };
}

/** Gives a test of A(jx) = jA(x), on one x that has no zeros and no pattern. */
function complexLinearity(memory: Memory, { input, output }: SystemShape, forward: Apply): () => boolean {
  if (input.type !== "complex" || output.type !== "complex") return () => false;
  const [x, jx, y, rest] = [input, input, output, output].map((shape) => memory.floats(lengthOf(shape)));
  for (let i = 0; i < x.length; i++) x[i] = Math.cos(i * i + 1);
  scaleComplex(x, 0, 1, jx);
  return () => {
    forward(x, y);
    forward(jx, rest);
    scaleComplex(y, 0, 1, y);
    addScaled(rest, -1, y, rest);
    return dot(rest, rest) <= ROUNDING * dot(y, y);
  };
}
