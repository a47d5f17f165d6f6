import { extent } from "../data/collections.ts";
import { type Drawing, tile } from "../text/drawing.ts";
import { xml } from "../text/markup.ts";
import { drawAxes, panelHeadings } from "./axes.ts";
import type { IqChart } from "./chart.ts";
import { penOf } from "./pens.ts";
import { scaleOf } from "./scale.ts";

/** All panels share one square scale, so that their clouds can be compared. */
export function drawIqPlots({ panels }: IqChart): Drawing {
  const [, most] = extent(panels.flatMap(({ re, im }) => [...re, ...im].filter(Number.isFinite).map(Math.abs)));
  const limit = most > 0 ? 1.12 * most : 1;
  const side = panels.length > 2 ? 220 : 320;
  const scale = (label: string) => {
    const full = scaleOf({ label, min: -limit, max: limit }, [0]);
    const middle = (full.ticks.length - 1) / 2;
    return full.ticks.length > side / 35
      ? { ...full, ticks: full.ticks.filter((_, i) => (i - middle) % 2 === 0) }
      : full;
  };
  const headings = panelHeadings(
    panels.map(({ title, note }) => [title, note]),
    side,
  );
  const drawings = panels.map(({ re, im }, panel) => {
    const axes = drawAxes({
      x: scale("In-phase"),
      y: scale("Quadrature"),
      width: side,
      height: side,
      heading: headings[panel],
      marks: [],
    });
    // Very short strokes with round caps: a quarter of the size of as many circles.
    const dots = re
      .map((value, i) => axes.place(value, im[i]))
      .filter(({ x, y }) => Number.isFinite(x + y))
      .map(({ x, y }) => `M${x.toFixed(1)} ${y.toFixed(1)}h.01`);
    const cloud = xml`<path class="symbols" d="${dots.join("")}" fill="none" stroke="${penOf(0).colour}" stroke-width="2.4" stroke-linecap="round"/>`;
    return { ...axes, body: xml`${axes.body}${cloud}` };
  });
  return tile(drawings, panels.length === 4 ? 2 : 3, 0);
}
