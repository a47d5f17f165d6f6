import { copy } from "../../dsp/vector.ts";
import { defineBlock } from "../../runtime/block/define.ts";
import { MOST_ITEMS } from "../../runtime/block/ports.ts";

export const recordedChannel = defineBlock({
  name: "recorded_channel",
  summary: "Represents a real channel outside the flowgraph, and outputs the samples that were recorded through it.",
  help: `\`out\` is a copy of \`received\`. The samples on \`in\` are ignored, so a \`null_source\` can feed the
transmitter: that connection exists only so that a receiver's \`from\` can name the transmitter. Perfect CSI is not
available, so a detector after this block needs a channel estimate. Each received frame must be time-aligned, starting
where the first transmitted sample would arrive over a path of delay 0.`,
  params: {
    length: {
      type: "integer",
      minimum: 1,
      maximum: MOST_ITEMS,
      description: "The received frame length in samples: the transmitted frame plus the channel's tail.",
    },
  },
  inputs: { in: "complex", received: "complex" },
  outputs: { out: "complex" },
  channel: true,
  wholeFrames: true,
  accepts: ({ length }) => ({ received: { exactly: length } }),
  sizes: ({ length }) => ({ out: length }),
  review: ({ length }, { inputs }) => [
    length < inputs.in.items && {
      message: `length is ${length}, but the transmitter sends ${inputs.in.items} samples per frame`,
      fix: `make length at least ${inputs.in.items}, plus the channel's longest delay`,
      param: "length",
    },
  ],
  create: () => ({ work: ({ received }, { out }) => copy(out, received) }),
});
