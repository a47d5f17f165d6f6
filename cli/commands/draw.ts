import { writeAtomically } from "../../host/files/atomic.ts";
import { drawGraph } from "../../report/diagram.ts";
import { InputError } from "../../runtime/block/problems.ts";
import { type LoadFlags, load } from "../load.ts";
import { printText } from "../terminal.ts";

interface DrawFlags extends LoadFlags {
  out?: string;
  expand?: boolean;
  run?: string;
}

export async function draw(file: string, flags: DrawFlags): Promise<void> {
  const { runs } = await load(file, flags, true);
  const run = runs.find(({ name }) => name === (flags.run ?? name));
  if (!run)
    throw new InputError(`${file} has no run "${flags.run}"`, `use one of ${runs.map(({ name }) => name).join(", ")}`);
  const svg = await drawGraph(run.points[0].graph, { expand: flags.expand });
  if (flags.out === undefined) await printText(svg);
  else writeAtomically(new Map([[flags.out, svg]]));
}
