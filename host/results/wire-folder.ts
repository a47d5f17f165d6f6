import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { uniqueNamer } from "../../report/text/names.ts";
import type { ItemType } from "../../runtime/block/graph.ts";
import { InputError } from "../../runtime/block/problems.ts";
import type { Writer } from "../../runtime/block/reader-writer.ts";
import type { ReplayedFrame, ReplayedWire } from "../../runtime/experiment/replay/frame.ts";
import type { Point } from "../../runtime/results/types.ts";
import { PACKAGE_VERSION } from "../../runtime/version.ts";
import { writeAtomically } from "../files/atomic.ts";
import { isSameFile } from "../files/paths.ts";
import { codecOf, DEFAULT_FORMATS } from "../formats/raw/codec.ts";
import { openWriter } from "../formats/raw/write.ts";

export const WIRE_INDEX = "wires.json";
const WIRE_INDEX_VERSION = 1;

export interface WireFile {
  wire: string;
  type: ItemType;
  items: number;
  /** As `file_source` takes it. */
  format: string;
  file: string;
}

export interface FrameOrigin extends Pick<Point, "run" | "variables"> {
  seed: number;
  frame: number;
}

/** Writes a file for each wire, and their index. Only an earlier replay's files are replaced, and none of `inputs`. */
export async function writeWires(
  folder: string,
  { wires, results }: ReplayedFrame,
  origin: FrameOrigin,
  inputs: string[],
): Promise<WireFile[]> {
  const entries = filesFor(wires);
  const names = [...entries.map(({ file }) => file), WIRE_INDEX];
  const earlier = earlierFiles(folder).filter((name) => !inputs.some((path) => isSameFile(path, join(folder, name))));
  const taken = names.find((name) => !earlier.includes(name) && existsSync(join(folder, name)));
  if (taken)
    throw new InputError(`the replay would overwrite ${join(folder, taken)}`, "choose another folder with --out");
  await writeAll(folder, entries, wires);
  const index = { version: WIRE_INDEX_VERSION, package_version: PACKAGE_VERSION, ...origin, wires: entries, results };
  writeAtomically(new Map([[join(folder, WIRE_INDEX), `${JSON.stringify(index, null, 2)}\n`]]));
  for (const name of earlier) if (!names.includes(name)) rmSync(join(folder, name), { force: true });
  return entries;
}

function filesFor(wires: ReplayedWire[]): WireFile[] {
  const unique = uniqueNamer();
  return wires.map(({ wire, type, items }) => {
    const format = DEFAULT_FORMATS[type];
    const stem = wire.replaceAll("/", "-").replace(/[^\w-]/g, "_");
    return { wire, type, items, format, file: `${unique(stem.slice(0, 200))}.${format}` };
  });
}

/** No file takes its name until all are written, so that a full disk leaves no mixture of two frames. */
async function writeAll(folder: string, entries: WireFile[], wires: ReplayedWire[]): Promise<void> {
  const writers: Writer[] = [];
  try {
    for (const [i, { file, format }] of entries.entries()) {
      writers.push(await openWriter(join(folder, file), codecOf(format), 0));
      await writers[i].write(wires[i].samples);
    }
  } catch (error) {
    await Promise.allSettled(writers.map((writer) => writer.close()));
    for (const { file } of entries.slice(0, writers.length)) rmSync(join(folder, `${file}.partial`), { force: true });
    throw error;
  }
  for (const writer of writers) await writer.commit();
}

function earlierFiles(folder: string): string[] {
  try {
    const { wires }: { wires: WireFile[] } = JSON.parse(readFileSync(join(folder, WIRE_INDEX), "utf8"));
    const isWire = (name: string) =>
      Object.values(DEFAULT_FORMATS).some((format) => /^[\w-]+\.(\w+)$/.exec(name)?.[1] === format);
    return [...wires.map(({ file }) => file).filter(isWire), WIRE_INDEX];
  } catch {
    return [];
  }
}
