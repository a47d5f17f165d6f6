import { refuseClashes } from "../../host/resources/clashes.ts";
import { assignments } from "../../report/text/numbers.ts";
import { plain } from "../../report/text/plain.ts";
import { terminalTable } from "../../report/text/terminal-table.ts";
import { type Graph, portName } from "../../runtime/block/graph.ts";
import { counted } from "../../runtime/block/problems.ts";
import type { RunSpec } from "../../runtime/load/spec.ts";
import { type LoadFlags, load } from "../load.ts";
import { outputWidth, print } from "../terminal.ts";

export async function check(file: string, flags: LoadFlags): Promise<void> {
  const experiment = await load(file, flags, true);
  refuseClashes(experiment);
  const { runs, study, warnings } = experiment;
  for (const run of runs) print(...heading(run, study), ...wireTable(run.points[0].graph), "");
  const points = runs.reduce((sum, run) => sum + run.points.length, 0);
  print(`${plain(file)} is valid: ${counted(points, "point")}, ${counted(warnings.length, "warning")}.`);
}

function heading({ name, points }: RunSpec, study: boolean): string[] {
  const first = points.length > 1 ? [`at the first point, ${assignments(Object.entries(points[0].variables))}`] : [];
  return study || first.length > 0 ? [plain(`Wires ${[...(study ? [`of ${name}`] : []), ...first].join(" ")}:`)] : [];
}

function wireTable({ blocks }: Graph): string[] {
  const rows = blocks.flatMap(({ name, outputs }) =>
    Object.entries(outputs).map(([port, { type, items }]) => {
      const takers = blocks.flatMap((block) =>
        Object.entries(block.inputs)
          .filter(([, source]) => source.block === name && source.port === port)
          .map(([input]) => portName({ block: block.name, port: input })),
      );
      return [portName({ block: name, port }), takers.join(", ") || "(nothing)", type, String(items)];
    }),
  );
  return terminalTable(["from", "to", "type", "items per frame"], rows, 1, outputWidth());
}
