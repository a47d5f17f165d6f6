import type { Point, Table } from "../../results/types.ts";
import { attempt } from "../reporting.ts";
import type { Scope, Written } from "../values/scope.ts";
import { prose } from "../values/variables.ts";
import { isNull, type Node } from "../yaml/node.ts";
import { fieldsOf, itemsOf, oneOrMore, textOf } from "../yaml/shape.ts";
import { type Cell, readCell } from "./cells.ts";
import type { StudyContext } from "./context.ts";
import { claimName } from "./figures.ts";
import { asProse } from "./repeat.ts";

export function readTables(nodes: Node[], context: StudyContext): (points: Point[]) => Table[] {
  const taken = new Set<string>();
  const tables = nodes
    .flatMap((node) => context.repeat(node, context.scope))
    .map((each) => readTable(each, taken, context));
  return (points) =>
    tables.map(({ caption, rows, ...table }) => ({
      ...table,
      ...(caption && { caption: caption.text(points) }),
      rows: rows.map((row) => row.map((cell) => cell.text(points))),
    }));
}

function readTable({ node: table, scope }: Written, taken: Set<string>, context: StudyContext) {
  const { report } = context;
  const fields = fieldsOf(
    table,
    "a table",
    ["name", "title", "caption", "columns", "rows", "for"],
    ["name", "columns", "rows"],
    report,
  );
  const scalarOf = ({ node, scope }: Written, what: string) => {
    const scalar = textOf(node, what, report);
    return scalar && asProse(scalar, scope);
  };
  const text = (written: Written, what: string) => {
    const scalar = scalarOf(written, what);
    return scalar && attempt(report, () => prose(scalar, written.scope));
  };
  const cell = (written: Written, what: string): Cell => {
    const scalar = scalarOf(written, what);
    const read = scalar && attempt(report, () => readCell(scalar, written.scope, context));
    return read ?? { text: () => "", omitted: false };
  };
  const [name, title] = (["name", "title"] as const).map((key) => {
    const node = fields[key];
    return node && text({ node, scope }, key);
  });
  if (name !== undefined) attempt(report, () => claimName(name, taken, [(fields.name ?? table).place]));
  const columns = cellsOf(itemsOf(fields.columns, "columns", report), scope, context).map(
    (heading) => text(heading, "a column's heading") ?? "",
  );
  const written = itemsOf(fields.rows, "rows", report).flatMap((row) => copiesOf(row, "row", scope, context));
  const rows = written.map(({ node: row, scope }) => {
    const cells = cellsOf(itemsOf(row, "a row", report), scope, context);
    if ((row.kind === "list" || isNull(row)) && columns.length > 0 && cells.length !== columns.length) {
      const message = `this row has ${cells.length} cells, but the table has ${columns.length} columns`;
      report({
        message,
        fix: 'put quotes around a cell that has a comma, and write "" for an empty one',
        places: [row.place],
      });
    }
    return cells.map((each) => cell(each, "a cell"));
  });
  const caption = fields.caption && cell({ node: fields.caption, scope }, "caption");
  const kept = rows.filter((row) => !row.some(({ omitted }) => omitted));
  return { name: name ?? "", ...(title !== undefined && { title }), caption, columns, rows: kept };
}

/** The `cells` of each copy of `{ for, cells }`. Any other value is its only copy. */
function copiesOf(node: Node, noun: string, scope: Scope, { repeat, report }: StudyContext): Written[] {
  if (node.kind !== "map") return [{ node, scope }];
  const { for: list, cells } = fieldsOf(node, `a repeated ${noun}`, ["for", "cells"], ["for", "cells"], report);
  return list && cells ? repeat(node, scope).map((copy) => ({ node: cells, scope: copy.scope })) : [];
}

/** A row's cells or the columns' headings, with the repeated ones spelled out. */
function cellsOf(nodes: Node[], scope: Scope, context: StudyContext): Written[] {
  return nodes.flatMap((node) =>
    node.kind === "map"
      ? copiesOf(node, "cell", scope, context).flatMap((copy) => cellsOf(oneOrMore(copy.node), copy.scope, context))
      : [{ node, scope }],
  );
}
