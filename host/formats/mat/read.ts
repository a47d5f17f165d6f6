import type { Finding } from "../../../runtime/block/define.ts";
import { displayPath } from "../../files/paths.ts";
import { axisDoubt, type Column } from "../detect/axis.ts";
import { paired } from "../npy/read.ts";
import { type Codec, codecOf } from "../raw/codec.ts";
import { memory, scanning, sizeOf } from "../reading/inspect.ts";
import { COPY_AGAIN, inflated, scanningMember } from "../reading/member.ts";
import { openReader } from "../reading/segments.ts";
import { agreedChannel, type Recording, Refusal, type Request, readsAsPair } from "../recording.ts";
import { chosenArray, described, rateOf } from "./choose.ts";
import { HEADER_BYTES, numbersIn, refusalOf, versionOf } from "./format.ts";
import { contentsOf, type Numeric, type Part } from "./variables.ts";

const remembered = memory<Finding[]>();

export function fileVersion(path: string) {
  return sizeOf(path) > 0 ? versionOf(scanning(path, (read) => read(0, HEADER_BYTES))) : undefined;
}

/** Undefined if the file is none of MATLAB's or Octave's. */
export function matRecording(request: Request): Recording | undefined {
  const { path } = request;
  const [file, version] = [displayPath(path), fileVersion(path)];
  if (version === undefined) return undefined;
  if (version !== "5") throw refusalOf(version, file);
  const contents = contentsOf(path);
  const array = chosenArray(contents, file, request.variable);
  const name = `${described(array)} in ${file}`;
  const { items, channels, byRows, doubt } = layoutOf(array, request, name, contents.ours);
  const pair = !array.complex && !array.logical && readsAsPair(request, channels);
  if (channels > 1 && !pair && request.channel === undefined) {
    const confirmed = doubt ? ` and channels: ${channels}` : "";
    const fix = `pick one of its ${channels} channels with channel${confirmed}, or save ${array.name}(:) to read column after column`;
    throw new Refusal(`${name} is not one stream`, fix);
  }
  const complex = pair || array.complex;
  const format = array.logical ? "bool" : (complex ? "c" : "r") + array.type.code;
  if (request.format !== undefined && request.format.replace(/_.e$/, "") !== format)
    throw new Refusal(`format is ${request.format}, but it reads ${name}`, "leave format out", "format");
  const channel = agreedChannel({ ...request, format: undefined }, name, format, channels);
  const [re, im] = array.parts();

  function open(part: Part, channel: number, start: number) {
    const codec = codecFor(array, part, contents.little);
    const [size, lanes] = [part.stored.size, byRows ? { channels, channel } : { channels: 1, channel: 0 }];
    const byte = part.byte + (byRows ? 0 : channel * items * size);
    const end = byte + ((items - 1) * lanes.channels + lanes.channel + 1) * size;
    const layout = { path, codec, items, ...lanes, segments: [{ item: 0, byte }] };
    return openReader(layout, start, inflated(array.member, end));
  }

  const numbers =
    (lane: number): Column =>
    (rows) =>
      scanningMember(array.member, (read) =>
        rows.map((row) => {
          const at = re.byte + re.stored.size * (byRows ? 2 * row + lane : lane * items + row);
          return numbersIn(read(at, re.stored.size), re.stored, contents.little)(0);
        }),
      );
  const axis =
    pair && request.format === undefined
      ? remembered(path, [array.name, byRows], () =>
          axisDoubt(name, items, [0, 1].map(numbers), "channel", `format: ${format}`),
        )
      : [];
  const { rate, warning } = rateOf(contents, array, file, request.sample_rate);
  const cut = contents.spare > 0 && {
    message: `${file} may be truncated: its last ${contents.spare} bytes are not a whole variable, and are not read`,
    fix: COPY_AGAIN,
    param: "path",
  };
  return {
    type: array.logical ? "bits" : complex ? "complex" : "real",
    rate,
    warnings: [cut, doubt, warning, ...axis].filter((each): each is Finding => Boolean(each)),
    async open(start) {
      const first = await open(re, channel, start);
      return complex ? paired(first, await (pair ? open(re, 1, start) : open(im, channel, start))) : first;
    },
  };
}

/** Columns are channels, as in MATLAB's own functions. A wide matrix more likely has them in its rows. */
function layoutOf({ dims, count, name: variable }: Numeric, request: Request, name: string, ours: boolean) {
  const axes = ours ? dims : dims.filter((length) => length !== 1);
  if (count === 0 && !ours) return { items: 0, channels: 1 };
  if (axes.length > 2)
    throw new Refusal(`${name} is not one stream`, `save ${variable}(:) to read column after column`);
  const [rows = 1, columns = 1] = axes;
  const stated = request.channels > 1;
  const byRows = rows !== columns && (stated ? request.channels === rows : columns > rows && !ours);
  const doubt = byRows &&
    !stated &&
    rows > 2 && {
      message: `${name} is wider than it is tall, so its rows are taken as the channels`,
      fix: `give channels: ${rows} to confirm that, or channels: ${columns} for its columns`,
      param: "path",
    };
  return byRows ? { items: columns, channels: rows, byRows, doubt } : { items: rows, channels: columns };
}

/** Scaling follows the array's class, not its storage type. No ADC has 64 bits, so those integers are not scaled. */
function codecFor({ type, logical }: Numeric, { stored }: Part, little: boolean): Codec {
  const scaled = !type.code.startsWith("f") && type.size < 8;
  const scale = scaled ? 2 ** (8 * type.size - 1) : 1;
  const offset = scaled && type.code.startsWith("u") ? scale : 0;
  return {
    ...codecOf("rf32"),
    format: `r${stored.code}`,
    type: logical ? "bits" : "real",
    itemBits: 8 * stored.size,
    decode(bytes) {
      const at = numbersIn(bytes, stored, little);
      const samples = new (logical ? Uint8Array : Float32Array)(bytes.length / stored.size);
      for (let i = 0; i < samples.length; i++) samples[i] = logical ? Number(at(i) !== 0) : (at(i) - offset) / scale;
      return samples;
    },
  };
}
