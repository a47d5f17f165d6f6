import { RunError } from "../runtime/block/problems.ts";
import type { Results } from "../runtime/results/types.ts";
import { deriveFigures } from "./figures/derive.ts";
import { drawFigures, flowgraphFigures } from "./figures/figure.ts";
import { reportPage } from "./page/page.ts";
import { svgFile } from "./text/drawing.ts";
import { uniqueNamer } from "./text/names.ts";

function raise(error: RunError): never {
  throw error;
}

/** File name → text: report.html, and each of its figures as a standalone SVG. `onFailure` hears of those left out. */
export async function renderReport(
  results: Results,
  onFailure: (error: RunError) => void = raise,
): Promise<Map<string, string>> {
  const unique = uniqueNamer();
  const figures = await drawFigures(results, results.figures ?? deriveFigures(results), unique);
  const flowgraphs = await drawFigures(results, flowgraphFigures(results), unique);
  const files = new Map([["report.html", reportPage(results, figures, flowgraphs)]]);
  for (const { stem, title, drawing, failure } of [...figures, ...flowgraphs]) {
    if (failure !== undefined) onFailure(new RunError(`cannot draw the figure "${title}": ${failure}`));
    if (drawing) files.set(`${stem}.svg`, svgFile(drawing, title));
  }
  return files;
}

/** The SVG and CSV files that belong to a report.html. */
export function filesIn(page: string): string[] {
  const links = /<a href="([\w-]+\.svg)">\1<\/a><\/figcaption>|<a class="data" href="([\w-]+\.csv)">/g;
  return [...page.matchAll(links)].map(([, figure, data]) => figure ?? data);
}
