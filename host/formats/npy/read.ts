import type { Reader } from "../../../runtime/block/reader-writer.ts";
import { displayPath } from "../../files/paths.ts";
import { axisDoubt, type Column } from "../detect/axis.ts";
import { codecOf } from "../raw/codec.ts";
import { peeking, sizeOf } from "../reading/inspect.ts";
import { openReader } from "../reading/segments.ts";
import { agreedChannel, type Recording, Refusal, type Request, readsAsPair } from "../recording.ts";
import { readHeader } from "./header.ts";

export function npyRecording(request: Request): Recording {
  const { path } = request;
  const [name, size] = [displayPath(path), sizeOf(path)];
  const { format, shape, fortran, byte } = readHeader(path, name);
  const codec = codecOf(format);
  const bytes = shape.reduce((product, length) => product * length, codec.itemBits / 8);
  if (!(byte + bytes <= size)) {
    const message = `${name} is truncated: its header promises ${bytes} bytes of samples, and it has ${size - byte}`;
    throw new Refusal(message, "copy the file again");
  }
  // A single row is a vector, unless it is plainly one item of several channels.
  const isRow = shape[0] === 1 && request.channel === undefined && !(codec.type === "real" && shape[1] === 2);
  const axes = shape.filter((length, i) => length !== 1 || (i === 0 && !isRow));
  const [items = 1, channels = 1] = axes;
  // Several channels of complex integers have I and Q on a third axis.
  const deep = codec.type === "real" && axes.length === 3 && axes[2] === 2;
  const pair = deep || (codec.type === "real" && readsAsPair(request, channels));
  const [streams, columns] = deep ? [channels, 2 * channels] : [pair ? 1 : channels, channels];
  const isTable = axes.length <= 2 || deep;
  const isWide = axes.length === 2 && channels > items;
  const transpose = `save x.T if its rows are ${items === 2 && codec.type === "real" ? "I and Q" : "channels"}`;
  if (!isTable || (streams > 1 && request.channel === undefined)) {
    throw new Refusal(
      `${name} has the shape (${shape.join(", ")}), which is not one stream`,
      isWide
        ? `${transpose}, or x.ravel() only if they follow each other in time`
        : `save x.ravel() to read row after row${isTable ? ", or pick a column with channel" : ""}`,
      "channel",
    );
  }
  const column = (channel: number, start: number) =>
    fortran
      ? openReader(
          { path, codec, items, ...ALONE, segments: [{ item: 0, byte: byte + (channel * bytes) / columns }] },
          start,
        )
      : openReader({ path, codec, items, channels: columns, channel, segments: [{ item: 0, byte }] }, start);
  const channel = agreedChannel(request, name, pair ? `c${format.slice(1)}` : format, streams);
  const [re, im] = fortran ? [channel, channel + streams] : [2 * channel, 2 * channel + 1];
  const more = {
    message: `${name} has ${size - byte - bytes} bytes after its array, which are not read`,
    param: "path",
  };
  const few = isWide &&
    channels > MOST_LIKELY_CHANNELS && {
      message: `${name} has the shape (${shape.join(", ")}), and a channel is a column, of only ${items} items`,
      fix: transpose,
      param: "channel",
    };
  const itemBytes = codec.itemBits / 8;
  const numbers =
    (lane: number): Column =>
    (rows) =>
      peeking(path, (read) =>
        rows.map(
          (row) =>
            codec.decode(
              read(Buffer.alloc(itemBytes), byte + itemBytes * (fortran ? lane * items + row : 2 * row + lane)),
            )[0],
        ),
      );
  const guessed = pair && !deep && request.format === undefined;
  const axis = guessed ? axisDoubt(name, items, [0, 1].map(numbers), "channel", `format: c${format.slice(1)}`) : [];
  return {
    type: pair ? "complex" : codec.type,
    warnings: [...(byte + bytes < size ? [more] : []), ...(few ? [few] : []), ...axis],
    open: async (start) => (pair ? paired(await column(re, start), await column(im, start)) : column(channel, start)),
  };
}

const MOST_LIKELY_CHANNELS = 256;
const ALONE = { channels: 1, channel: 0 };

/** Two real streams as the parts of a complex one. */
export function paired(re: Reader, im: Reader): Reader {
  return {
    items: re.items,
    async read(wanted) {
      const parts = [await re.read(wanted), await im.read(wanted)];
      const samples = new Float32Array(2 * parts[0].length);
      for (let i = 0; i < samples.length; i++) samples[i] = parts[i & 1][i >> 1];
      return samples;
    },
    close: () => re.close().finally(im.close),
  };
}
