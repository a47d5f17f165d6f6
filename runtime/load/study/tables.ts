import type { Point, Table } from "../../results/types.ts";
import { suggest } from "../../suggest.ts";
import { attempt, show } from "../reporting.ts";
import { prose } from "../values/variables.ts";
import { isNull, type Node } from "../yaml/node.ts";
import { entriesOf, fieldsOf, itemsOf, textOf } from "../yaml/shape.ts";
import { type Cell, readCell } from "./cells.ts";
import type { StudyContext } from "./context.ts";
import { claimName } from "./figures.ts";

type Aliases = ReadonlyMap<string, string>;

export function readTables(nodes: Node[], context: StudyContext): (points: Point[]) => Table[] {
  const taken = new Set<string>();
  const tables = nodes.map((node) => readTable(node, taken, context));
  return (points) =>
    tables.map(({ caption, rows, ...table }) => ({
      ...table,
      ...(caption && { caption: caption.text(points) }),
      rows: rows.map((row) => row.map((cell) => cell.text(points))),
    }));
}

function readTable(table: Node, taken: Set<string>, context: StudyContext) {
  const { report, scope } = context;
  const fields = fieldsOf(
    table,
    "a table",
    ["name", "title", "caption", "columns", "rows"],
    ["name", "columns", "rows"],
    report,
  );
  const text = (node: Node | undefined, what: string) => {
    const scalar = textOf(node, what, report);
    return scalar && attempt(report, () => prose(scalar, scope));
  };
  const cell = (node: Node, what: string, aliases?: Aliases): Cell => {
    const scalar = textOf(node, what, report);
    return (scalar && attempt(report, () => readCell(scalar, context, aliases))) ?? { text: () => "", omitted: false };
  };
  const [name, title] = [text(fields.name, "name"), text(fields.title, "title")];
  if (name !== undefined) attempt(report, () => claimName(name, taken, [(fields.name ?? table).place]));
  const columns = itemsOf(fields.columns, "columns", report).map((node) => text(node, "a column's heading") ?? "");
  const rows = itemsOf(fields.rows, "rows", report).flatMap((written) => {
    const { row, each } = repeatsOf(written, context);
    const cells = itemsOf(row, "a row", report);
    if (row && (row.kind === "list" || isNull(row)) && columns.length > 0 && cells.length !== columns.length) {
      const message = `this row has ${cells.length} cells, but the table has ${columns.length} columns`;
      report({
        message,
        fix: 'put quotes around a cell that has a comma, and write "" for an empty one',
        places: [row.place],
      });
    }
    return each
      .map((aliases) => cells.map((node) => cell(node, "a cell", aliases)))
      .filter((read) => !read.some(({ omitted }) => omitted));
  });
  const caption = fields.caption && cell(fields.caption, "caption");
  return { name: name ?? "", ...(title !== undefined && { title }), caption, columns, rows };
}

/** A row's cells, and for each time that it appears, the runs that names in them stand for. */
function repeatsOf(row: Node, { runs, report }: StudyContext): { row?: Node; each: Aliases[] } {
  if (row.kind !== "map") return { row, each: [new Map()] };
  const fields = fieldsOf(row, "a repeated row", ["for", "cells"], ["for", "cells"], report);
  const each = itemsOf(fields.for, "for", report).flatMap((item) => {
    const entries = entriesOf(item, 'an item of "for"', report);
    const aliases = new Map<string, string>();
    for (const [alias, { node }] of entries) {
      const name = textOf(node, alias, report)?.text;
      if (name === undefined) continue;
      if (runs.has(name)) aliases.set(alias, name);
      else
        report({ message: `unknown run ${show(name)}`, fix: suggest(name, runs.keys(), "runs"), places: [node.place] });
    }
    return item.kind === "map" && aliases.size === entries.size ? [aliases] : [];
  });
  return { row: fields.cells, each };
}
