import { isNumeric } from "../data/tables.ts";
import { type Markup, xml } from "../text/markup.ts";

export function htmlTable(columns: string[], rows: string[][]): Markup {
  const aligned = columns.map((_, i) => isNumeric(rows, i) && xml` class="number"`);
  const head = columns.map((column, i) => xml`<th scope="col"${aligned[i]}>${column}</th>`);
  const body = rows.map((row) => xml`<tr>${row.map((cell, i) => xml`<td${aligned[i]}>${cell}</td>`)}</tr>\n`);
  return xml`<div class="scroll"><table><thead><tr>${head}</tr></thead>\n<tbody>${body}</tbody></table></div>\n`;
}
