import { widthOf } from "../../../runtime/block/ports.ts";
import { InputError, type Problem } from "../../../runtime/block/problems.ts";
import { LIMITS } from "../../../runtime/load/limits.ts";
import { displayPath } from "../../files/paths.ts";
import { axisDoubt } from "../detect/axis.ts";
import { codecOf } from "../raw/codec.ts";
import { arrayReader } from "../reading/in-memory.ts";
import { memory, textOf } from "../reading/inspect.ts";
import { type Recording, Refusal, type Request } from "../recording.ts";
import { readCsv } from "./parse.ts";
import { plainRecording } from "./plain.ts";

const remembered = memory<Recording>();

export function csvRecording({ path, format, channel, channels, columns, decimal }: Request): Recording {
  if (channel || channels > 1)
    throw new Refusal("a CSV file has no channels", "pick from it with columns", channel ? "channel" : "channels");
  return remembered(path, [format, columns, decimal], () => {
    const plain = columns === undefined && decimal === undefined ? plainRecording(path) : undefined;
    if (plain && (format === undefined || codecOf(format).type === plain.type)) return plain;
    const { re, im, guessed, placeOf } = numbersIn(path, { columns, decimal, complex: !format?.startsWith("r") });
    const type = im || format?.startsWith("c") ? "complex" : "real";
    const width = widthOf(type);
    const samples = Float32Array.from({ length: width * re.length }, (_, i) =>
      i % width === 0 ? re[i / width] : (im?.[i >> 1] ?? 0),
    );
    const huge = samples.findIndex((value) => !Number.isFinite(value));
    if (huge >= 0)
      throw refusalOf({
        message: "a number is too large for single precision",
        places: [placeOf(Math.floor(huge / width))],
      });
    const parts = [re, im ?? []].map((part) => (rows: number[]) => rows.map((row) => part[row]));
    const warnings = guessed ? axisDoubt(displayPath(path), re.length, parts, "columns", "columns: [0, 1]") : [];
    return { type, warnings, open: async (start) => arrayReader(samples, width, start) };
  });
}

function numbersIn(path: string, options: Parameters<typeof readCsv>[2]) {
  const text = textOf(path, LIMITS.fileBytes);
  try {
    return readCsv(text, displayPath(path), options);
  } catch (error) {
    throw error instanceof InputError ? refusalOf(error.problems[0]) : error;
  }
}

function refusalOf({ message, fix, places: [place] }: Problem): Refusal {
  const where = place && [place.file, place.line, place.column].filter(Boolean).join(":");
  return new Refusal(where ? `in ${where}, ${message}` : message, fix);
}
