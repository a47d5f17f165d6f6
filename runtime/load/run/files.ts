import type { Place } from "../../block/problems.ts";
import type { Host } from "../host.ts";
import { fail, type Report } from "../reporting.ts";

/** A file that a block reads or writes. */
export interface FileUse {
  file: string;
  block: string;
  writes: boolean;
  places: Place[];
  /** The run, in a study. */
  run?: string;
}

export function usePath(host: Host, path: string, from: string | undefined, use: Omit<FileUse, "file">): FileUse {
  if (path.trim() === "") fail(use.places, "the path is empty");
  const file = host.resolve(path, from);
  const cause = use.writes ? undefined : host.unreadable(file);
  if (cause !== undefined) {
    const fix = "check the path: it is relative to the file that it is written in, or for --set to the working folder";
    fail(use.places, `cannot read ${host.display(file)}: ${cause}`, fix);
  }
  return { ...use, file };
}

/** Refuses an output that would replace an input, one of the `sources` that were loaded, or another output. */
export function checkOutputs(uses: FileUse[], sources: Iterable<string>, host: Host, report: Report): void {
  const loaded = new Set(sources);
  const readers = new Map(uses.filter(({ writes }) => !writes).map((use) => [use.file, use]));
  const writers = new Map<string, FileUse>();
  for (const use of uses.filter(({ writes }) => writes)) {
    const { file, block, run, places } = use;
    const [name, reader, writer] = [host.display(file), readers.get(file), writers.get(file)];
    const refuse = (message: string, fix = "write to another file") => report({ message, fix, places });
    if (reader) refuse(`block "${block}" would write over ${name}, which block "${reader.block}" reads`);
    else if (loaded.has(file)) refuse(`block "${block}" would write over ${name}, which is part of the experiment`);
    else if (!writer) writers.set(file, use);
    else if (writer.run !== run) refuse(`runs "${writer.run}" and "${run}" would both write ${name}`);
    else if (writer.block !== block) refuse(`blocks "${writer.block}" and "${block}" would both write ${name}`);
    else
      refuse(
        `several points of the sweep would write ${name}`,
        `put each swept variable into the path, as in "out_\${name}.cf32"`,
      );
  }
}
