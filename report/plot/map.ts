import { distinct } from "../data/collections.ts";
import type { Ruler } from "../data/levels.ts";
import { type Drawing, moved, textWidth, tile } from "../text/drawing.ts";
import { type Markup, xml } from "../text/markup.ts";
import { plain, shorten } from "../text/plain.ts";
import { drawAxes, INK, panelHeadings } from "./axes.ts";
import type { MapChart } from "./chart.ts";
import { BAR_WIDTH, colourBar, image, type Shading, shadingOf } from "./colours.ts";
import { contains, scaleOf } from "./scale.ts";

type Panel = MapChart["panels"][number];

const COLOURS = 60;
/** Open outlines, which leave the cell under them in view. */
const SYMBOLS = [
  "M-7,0a7,7 0 1 0 14,0a7,7 0 1 0 -14,0Z",
  "M-6,-6L-2,-2M6,-6L2,-2M-6,6L-2,2M6,6L2,2",
  "M-6,-6H6V6H-6Z",
  "M0,-8L8,0L0,8L-8,0Z",
];

export async function drawMaps({ panels, z }: MapChart): Promise<Drawing> {
  const shading = shadingOf(z, COLOURS);
  const columns = panels.length === 4 ? 2 : Math.min(3, panels.length);
  const side = [380, 320, 280][columns - 1];
  const headings = panelHeadings(
    panels.map(({ heading }) => [heading]),
    side,
  );
  const names = distinct(panels.flatMap(({ marks }) => marks.map(({ name }) => name)));
  const drawings = panels.map((panel, i) => {
    const endsRow = (i + 1) % columns === 0 || i === panels.length - 1;
    return drawPanel(panel, { heading: headings[i], side, shading, names, endsRow });
  });
  const grid = tile(await Promise.all(drawings), columns, 8);
  const key = names.flatMap((name, i) => (name ? [keyEntry(name, i)] : []));
  return key.length > 0 ? tile([grid, tile(key, 4, 4)], 1, 2) : grid;
}

interface Setting {
  heading: string[];
  side: number;
  shading: Shading;
  names: string[];
  endsRow: boolean;
}

async function drawPanel(panel: Panel, { heading, side, shading, names, endsRow }: Setting): Promise<Drawing> {
  const [across, up] = [edgesOf(panel.x), edgesOf(panel.y)];
  const scale = ({ label, values }: Ruler, edges: number[]) =>
    scaleOf({ label, min: edges[0], max: edges[values.length] }, values);
  const [x, y] = [scale(panel.x, across), scale(panel.y, up)];
  const axes = drawAxes({ x, y, width: side, height: side, heading, grid: false, marks: [] });
  const cells = await image([...panel.db].reverse(), shading, axes.frame, { across, down: [...up].reverse() });
  const marks = panel.marks
    .filter((mark) => contains(x, mark.x) && contains(y, mark.y))
    .map((mark) => {
      const at = axes.place(mark.x, mark.y);
      return xml`<g class="mark" transform="translate(${at.x},${at.y})">${symbol(names.indexOf(mark.name))}</g>`;
    });
  const bar = endsRow && (await colourBar({ ...axes.frame, left: axes.width - 2, width: 12 }, shading));
  return { ...axes, width: axes.width + (endsRow ? BAR_WIDTH : 0), body: xml`${cells}${axes.body}${marks}${bar}` };
}

/** A cell reaches halfway to each neighbour. */
function edgesOf({ values }: Ruler): number[] {
  const [first, last] = [values[0], values[values.length - 1]];
  if (first === last) return Array.from({ length: values.length + 1 }, (_, i) => first - 0.5 + i / values.length);
  const padded = [2 * first - values[1], ...values, 2 * last - values[values.length - 2]];
  return padded.slice(1).map((value, i) => (value + padded[i]) / 2);
}

/** The white edge shows on the darkest cells. */
function symbol(index: number): Markup {
  const outline = SYMBOLS[index % SYMBOLS.length];
  return xml`<path d="${outline}" fill="none" stroke="#fff" stroke-width="3.2"/><path d="${outline}" fill="none" stroke="#D55E00" stroke-width="1.6"/>`;
}

function keyEntry(name: string, index: number): Drawing {
  const text = shorten(plain(name), 40);
  return {
    width: 76 + textWidth(text, 12),
    height: 22,
    body: xml`<g class="legend">${moved(symbol(index), 60, 10)}<text x="74" y="14" font-size="12" fill="${INK}">${text}</text></g>`,
  };
}
