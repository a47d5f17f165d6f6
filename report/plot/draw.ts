import type { Chart, ChartDrawing } from "./chart.ts";
import { drawHeatMaps } from "./heat-map.ts";
import { drawIqPlots } from "./iq.ts";
import { drawLines } from "./lines.ts";
import { drawMaps } from "./map.ts";

/** `id` must be a word that no other chart on the page has. */
export async function drawChart(chart: Chart, id: string): Promise<ChartDrawing> {
  switch (chart.kind) {
    case "lines":
      return drawLines(chart, id);
    case "iq":
      return drawIqPlots(chart);
    case "map":
      return drawMaps(chart);
    case "heat_map":
      return drawHeatMaps(chart);
  }
}
