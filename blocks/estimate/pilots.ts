import { compileRows } from "../../dsp/rows/compile.ts";
import { addScaled } from "../../dsp/vector.ts";
import { indices, scatter } from "../../dsp/waveform/gathers.ts";
import { defineBlock, type Findings } from "../../runtime/block/define.ts";
import type { Params } from "../../runtime/block/params.ts";
import { complexValue, partsOf } from "../basic/params.ts";
import { defineRowBlock, LINEAR_COMPLEX, ROW_SIZE } from "../transform/row-block.ts";

export const LAYOUT_PARAMS = {
  spacing: {
    ...ROW_SIZE,
    minimum: 2,
    default: 8,
    description: "The pilot spacing: the number of symbols from the start of one pilot group to the next.",
  },
  length: {
    ...ROW_SIZE,
    default: 1,
    description: "The number of consecutive pilots in each group. Data fill the rest of the spacing.",
  },
} as const;

type Layout = Params<typeof LAYOUT_PARAMS>;

export function dataPositions({ spacing, length }: Layout): number[] {
  return indices(length, spacing);
}

export function checkLayout({ spacing, length }: Layout): Findings {
  return [
    length >= spacing && {
      message: `${length} pilots in every ${spacing} symbols leave no room for data`,
      fix: "make length less than spacing",
      param: "length",
    },
  ];
}

/**
 * The LFSR's initial state, newest bit lowest. A simpler one, such as all ones, starts with long runs of equal bits.
 */
const START = 0b100110101100011;

/** Gives ±1/√2 for each bit of b[n] = b[n - 14] xor b[n - 15]. */
function pseudoRandomParts(): () => number {
  let state = START;
  return () => {
    const bit = ((state >> 13) ^ (state >> 14)) & 1;
    state = ((state << 1) | bit) & 0x7fff;
    return (1 - 2 * bit) * Math.SQRT1_2;
  };
}

export const insertPilots = defineBlock({
  name: "insert_pilots",
  summary: "Inserts evenly spaced pilot symbols among the data.",
  help: `Each group of \`spacing\` symbols starts with \`length\` pilots, which are the same in every frame. Unless
\`values\` is given, they are the QPSK symbols that \`qam_map\` makes from the pseudo-random bit sequence
\`b[n] = b[n - 14] xor b[n - 15]\`, with initial state \`b[-15] … b[-1]\` = ${START.toString(2)}.

A detector or channel estimator whose \`from\` names this block knows the pilots, and such a detector outputs only the
data. The pilot overhead is included in the Eb/N0 and the spectral efficiency of \`awgn\`.`,
  params: {
    ...LAYOUT_PARAMS,
    boost_db: {
      type: "number",
      unit: "dB",
      minimum: -100,
      maximum: 100,
      default: 0,
      description: "The pilot power boost, in dB.",
    },
    values: {
      type: "array",
      items: complexValue,
      minItems: 1,
      optional: true,
      description: "The pilot symbols, each a number or [re, im]. The list is repeated to fill the frame.",
    },
  },
  ...LINEAR_COMPLEX,
  affine: true,
  wholeFrames: true,
  check: (settings) => checkLayout(settings),
  accepts: ({ spacing, length }) => ({ in: { multipleOf: spacing - length } }),
  sizes: ({ spacing, length }, { in: items }) => ({ out: (items / (spacing - length)) * spacing }),
  create(settings, { memory, outputs }) {
    const { spacing, length, boost_db, values } = settings;
    const pilots = memory.floats(2 * outputs.out.items);
    const [next, scale] = [pseudoRandomParts(), 10 ** (boost_db / 20)];
    for (let i = 0, count = 0; i < outputs.out.items; i++) {
      if (i % spacing >= length) continue;
      const { re, im } = values ? partsOf(values[count++ % values.length]) : { re: next(), im: next() };
      pilots.set([scale * re, scale * im], 2 * i);
    }
    const stages = [scatter(spacing, dataPositions(settings))];
    const [spread, gather] = [compileRows(memory, stages), compileRows(memory, stages, true)];
    return {
      work({ in: x }, { out: y }) {
        spread(x, y);
        addScaled(y, 1, pilots, y);
      },
      linearPart: ({ in: x }, { out: y }) => spread(x, y),
      adjoint: ({ out: y }, { in: x }) => gather(y, x),
    };
  },
});

export const removePilots = defineRowBlock({
  name: "remove_pilots",
  summary: "Removes the pilot symbols and keeps the data.",
  help: `Undoes an \`insert_pilots\` with the same \`spacing\` and \`length\`. Use it after a receiver that outputs
all symbols. It is not needed after a detector whose \`from\` names the \`insert_pilots\` block.`,
  params: LAYOUT_PARAMS,
  check: checkLayout,
  row: ({ spacing, length }) => ({ in: spacing, out: spacing - length }),
  stages: (layout) => [{ kind: "gather", size: layout.spacing, sources: dataPositions(layout) }],
});
