import { scale } from "@observablehq/plot";
import { moved } from "../text/drawing.ts";
import { type Markup, xml } from "../text/markup.ts";
import { axisLabel, type Box, INK } from "./axes.ts";
import type { ColourAxis } from "./chart.ts";
import { pngUrl, type Rgb } from "./png.ts";
import { scaleOf } from "./scale.ts";

/** Viewers blur an image that they enlarge, so small matrices are enlarged here. */
const LEAST_PIXELS = 768;
export const BAR_WIDTH = 64;

/** Levels from `min` to `max` as colours that darken steadily, so that they keep their order in grey. */
export interface Shading extends ColourAxis {
  palette: Rgb[];
}

export function shadingOf(axis: ColourAxis, steps: number): Shading {
  const colour = scale({ color: { type: "linear", scheme: "ylgnbu", domain: [0, steps] } });
  const palette = Array.from({ length: steps + 1 }, (_, level): Rgb => {
    const [red, green, blue] = String(colour.apply(level)).match(/\d+/g) ?? [];
    return [Number(red), Number(green), Number(blue)];
  });
  return { ...axis, palette };
}

/** The pixel at which each cell starts, and the last one ends. */
function pixelEdges(count: number, edges = Array.from({ length: count + 1 }, (_, i) => i)): number[] {
  const pixels = count * Math.max(1, Math.floor(LEAST_PIXELS / count));
  return edges.map((edge) => Math.round((pixels * (edge - edges[0])) / (edges[count] - edges[0])));
}

/** An embedded PNG, since a rectangle for each cell would take megabytes. Cells are even unless `edges` places them. */
export async function image(
  db: number[][],
  { min, max, palette }: Shading,
  { left, top, width, height }: Box,
  edges: { across?: number[]; down?: number[] } = {},
): Promise<Markup> {
  const [down, across] = [pixelEdges(db.length, edges.down), pixelEdges(db[0].length, edges.across)];
  const rows = db.flatMap((row, r) => {
    const pixels = new Uint8Array(across[row.length]);
    for (const [i, value] of row.entries()) {
      const share = (Math.min(max, Math.max(min, value)) - min) / (max - min);
      pixels.fill(Math.round(share * (palette.length - 1)), across[i], across[i + 1]);
    }
    return Array.from({ length: down[r + 1] - down[r] }, () => pixels);
  });
  return xml`<image x="${left}" y="${top}" width="${width}" height="${height}" preserveAspectRatio="none" xlink:href="${await pngUrl(rows, palette)}"/>`;
}

export async function colourBar(box: Box, shading: Shading): Promise<Markup> {
  const { left, top, width, height } = box;
  const { label, min, max } = shading;
  const count = LEAST_PIXELS / 4;
  const levels = Array.from({ length: count }, (_, i) => [max - ((max - min) * (i + 0.5)) / count]);
  const ticks = scaleOf({ label, min, max }, [max]).ticks.map(({ value, text }) =>
    moved(
      xml`<path d="M0,0h4" stroke="${INK}"/><text x="6" y="4">${text}</text>`,
      left + width,
      top + (height * (max - value)) / (max - min),
    ),
  );
  return xml`<g class="colour-bar" font-size="12" fill="${INK}">${[
    await image(levels, shading, box),
    xml`<rect x="${left}" y="${top}" width="${width}" height="${height}" fill="none" stroke="${INK}"/>`,
    ticks,
    axisLabel(label, `translate(${left + BAR_WIDTH - 6},${top + height / 2}) rotate(-90)`),
  ]}</g>`;
}
