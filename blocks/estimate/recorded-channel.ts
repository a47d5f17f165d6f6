import { copy } from "../../dsp/vector.ts";
import { defineBlock } from "../../runtime/block/define.ts";
import { MOST_ITEMS } from "../../runtime/block/ports.ts";

export const recordedChannel = defineBlock({
  name: "recorded_channel",
  summary: "Stands for a channel outside the graph, and gives the samples that were received through it.",
  help: `\`out\` is \`received\`. The samples on \`in\` are not used, so a \`null_source\` can feed the transmitter: that wire only
lets a receiver's \`from\` name it. Nothing is known of this channel, so a detector behind it needs an estimate. Each
received frame must start where a path of delay 0 would bring the transmitter's first sample.`,
  params: {
    length: {
      type: "integer",
      minimum: 1,
      maximum: MOST_ITEMS,
      description: "Samples in a received frame: the transmitter's, and the channel's tail.",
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
      message: `length is ${length}, but the transmitter sends ${inputs.in.items} samples a frame`,
      fix: `make length at least ${inputs.in.items}, plus the channel's longest delay`,
      param: "length",
    },
  ],
  create: () => ({ work: ({ received }, { out }) => copy(out, received) }),
});
