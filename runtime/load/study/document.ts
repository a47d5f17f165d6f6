import type { Place } from "../../block/problems.ts";
import { HEADER_KEYS, type Header, readHeader } from "../flowgraph/document.ts";
import { fail, type Report } from "../reporting.ts";
import type { Entries, MapNode, Node, ScalarNode } from "../yaml/node.ts";
import { entriesOf, fieldsOf, itemsOf, namedOf, textOf } from "../yaml/shape.ts";

/** A study's file, in the right shape but with nothing evaluated. */
export interface Study extends Header {
  runs: Map<string, StudyRun>;
  figures?: Node[];
  tables: Node[];
}

export interface StudyRun {
  place: Place;
  flowgraph?: ScalarNode;
  label?: ScalarNode;
  when?: ScalarNode;
  set: Entries;
  sweep: Entries;
  stop?: Node;
}

export function readStudy(root: MapNode, file: string, report: Report): Study {
  const fields = fieldsOf(root, "a study", [...HEADER_KEYS, "runs", "figures", "tables"], [], report);
  if (fields.runs?.kind !== "map" || fields.runs.entries.size === 0) {
    const fix = 'under "runs:", give each a name and a flowgraph, as in link: { flowgraph: ./link.yaml }';
    fail([(fields.runs ?? root).place], "the study has no named runs", fix);
  }
  const runs = namedOf(fields.runs, "run", report);
  return {
    ...readHeader(root, fields, file, report),
    runs: new Map([...runs].map(([name, { key, node }]) => [name, readRun(node, name, key, report)])),
    figures: fields.figures && itemsOf(fields.figures, "figures", report),
    tables: itemsOf(fields.tables, "tables", report),
  };
}

function readRun(node: Node, name: string, place: Place, report: Report): StudyRun {
  const keys = ["flowgraph", "label", "when", "set", "sweep", "stop"] as const;
  const fields = fieldsOf(node, `run "${name}"`, keys, ["flowgraph"], report);
  const [set, sweep] = [entriesOf(fields.set, "set", report), entriesOf(fields.sweep, "sweep", report)];
  for (const [variable, { key }] of sweep) {
    if (set.has(variable))
      report({ message: `${variable} is both set and swept`, fix: "remove one of the two", places: [key] });
  }
  const [flowgraph, label] = [textOf(fields.flowgraph, "flowgraph", report), textOf(fields.label, "label", report)];
  return { place, flowgraph, label, when: textOf(fields.when, "when", report), set, sweep, stop: fields.stop };
}
