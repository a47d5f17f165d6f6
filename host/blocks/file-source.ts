import { checkRate } from "../../blocks/stream/frequencies.ts";
import { defineBlock } from "../../runtime/block/define.ts";
import { CSV_PARAMS } from "../../runtime/load/csv-options.ts";
import { STANDARD, UNSTATED } from "../formats/kinds.ts";
import { recordingOf, sourceKind } from "../formats/open.ts";
import { FORMATS } from "../formats/raw/codec.ts";
import { isFifo } from "../formats/reading/inspect.ts";
import { Refusal } from "../formats/recording.ts";

export const fileSource = defineBlock({
  name: "file_source",
  summary: "Reads samples or bits from a file or from standard input, until it ends.",
  help: `A \`.sigmf-meta\`, \`.sigmf\`, \`.mat\`, \`.wav\`, \`.npy\` or \`.csv\` file says itself what it holds. Any other has no header, and its ending (such as \`.cu8\` or
\`.sc16\`) or \`format\` gives its SigMF datatype: \`c\` for complex (re, then im) or \`r\` for real, then the number's type, little-endian unless \`_be\` follows. An integer of
b bits is divided by \`2^(b-1)\`, and an unsigned one has that subtracted first. The format \`bits\` gives the bytes of any file
as bits, the most significant first. The last frame may be short. See [Files](files.md).`,
  params: {
    path: {
      anyOf: [{ type: "string", format: "input-path" }, { enum: [STANDARD] }],
      description: 'The file, relative to the flowgraph, or "-" for standard input.',
    },
    format: {
      enum: [...UNSTATED, ...FORMATS],
      default: "auto",
      formerDefault: "native",
      description:
        "How the file stores an item. `auto` takes what its header or its ending says, or else cf32. `native` takes any raw file for cf32.",
    },
    count: {
      type: "integer",
      minimum: 1,
      optional: true,
      description: "Items in a frame. By default, the least that the graph accepts.",
    },
    channels: {
      type: "integer",
      minimum: 1,
      default: 1,
      description: "The channels interleaved in a file with no header.",
    },
    channel: {
      type: "integer",
      minimum: 0,
      optional: true,
      description:
        "The channel to read, from 0. By default the first, or the two of a WAV, .npy or .mat file as I and Q.",
    },
    sample_rate: {
      type: "number",
      unit: "Hz",
      exclusiveMinimum: 0,
      optional: true,
      description: "In Hz, for a file that does not say.",
    },
    variable: {
      type: "string",
      optional: true,
      description: "The array to read from a .mat file that has several, such as `rx`, `capture.iq` or `bursts{2}`.",
    },
    recording: {
      type: "string",
      optional: true,
      description: "The recording to read from a .sigmf archive that has several: its name, without an ending.",
    },
    ...CSV_PARAMS,
  },
  outputs: { out: "any" },
  live: ({ path }) => path === STANDARD || isFifo(path),
  writesTags: (params) => ["sigmf", "archive"].includes(sourceKind(params)),
  check(params) {
    try {
      const { rate, warnings = [] } = recordingOf(params);
      return [...checkRate(params.sample_rate, rate), ...warnings.map((each) => ({ ...each, warning: true }))];
    } catch (error) {
      if (error instanceof Refusal) return [error.finding];
      throw error;
    }
  },
  types: (params) => ({ out: recordingOf(params).type }),
  rate: (params) => recordingOf(params).rate ?? params.sample_rate,
  async reader(params, { type, start, warn }) {
    const recording = recordingOf(params);
    if (recording.type !== type)
      throw new Refusal(`${params.path} has changed from ${type} to ${recording.type} items`);
    return { ...(await recording.open(start, warn)), tags: recording.tags };
  },
});
