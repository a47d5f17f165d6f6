import { type Drawing, textWidth, tile } from "../text/drawing.ts";
import { type Markup, xml } from "../text/markup.ts";
import { brief } from "../text/numbers.ts";
import { type Axes, drawAxes, INK, panelHeadings } from "./axes.ts";
import type { HeatMapChart } from "./chart.ts";
import { BAR_WIDTH, colourBar, image, type Shading, shadingOf } from "./colours.ts";
import { type Scale, signed } from "./scale.ts";

type Panel = HeatMapChart["panels"][number];

const LEVELS = { label: "Magnitude (dB)", min: -60, max: 0 };
const COLOURS = 30;
const RING = "#D55E00";

export async function drawHeatMaps({ panels }: HeatMapChart): Promise<Drawing> {
  const shading = shadingOf(LEVELS, COLOURS);
  const side = panels.length > 1 ? 300 : 380;
  const headings = panelHeadings(
    panels.map(({ title }) => [title]),
    side,
  );
  return tile(await Promise.all(panels.map((panel, i) => drawPanel(panel, headings[i], shading, side))), 2, 8);
}

async function drawPanel(
  { db, diagonals }: Panel,
  heading: string[],
  shading: Shading,
  side: number,
): Promise<Drawing> {
  const [rows, columns] = [db.length, db[0].length];
  const x = indexScale("Input index (column)", columns);
  const y: Scale = { ...indexScale("Output index (row)", rows), domain: [rows - 0.5, -0.5] };
  const axes = drawAxes({ x, y, width: side, height: side, heading, grid: false, marks: [] });
  const rings = diagonals.map((diagonal, i) => ring(diagonal, (i + 1) / (diagonals.length + 1), rows, columns, axes));
  const bar = await colourBar({ ...axes.frame, left: axes.width - 2, width: 12 }, shading);
  const cells = await image(db, shading, axes.frame);
  return { width: axes.width + BAR_WIDTH, height: axes.height, body: xml`${cells}${axes.body}${rings}${bar}` };
}

function indexScale(label: string, count: number): Scale {
  const step = 2 ** Math.max(0, Math.ceil(Math.log2(count / 8)));
  const ticks = Array.from({ length: Math.ceil(count / step) }, (_, i) => ({
    value: i * step,
    text: String(i * step),
  }));
  return { label, log: false, domain: [-0.5, count - 0.5], ticks, minor: [] };
}

/** A line along a diagonal would hide it, so a ring sits on it, `along` of the way down. */
function ring(
  { offset, share }: Panel["diagonals"][number],
  along: number,
  rows: number,
  columns: number,
  axes: Axes,
): Markup {
  const [first, last] = [Math.max(0, -offset), Math.min(columns - 1, rows - 1 - offset)];
  const column = Math.round(first + along * (last - first));
  const { x, y } = axes.place(column, column + offset);
  const text = `${signed(String(offset))}: ${brief(100 * share, 2)}%`;
  const width = textWidth(text, 12) + 8;
  // Labels point away from the main diagonal, unless that would take them out of the frame.
  const { left, top, width: side } = axes.frame;
  const right = x - 26 - width < left || (offset <= 0 && x + 26 + width < left + side);
  const direction = right ? 1 : -1;
  const [endX, endY] = [x + 24 * direction, Math.min(top + side - 11, Math.max(top + 11, y - 20 * direction))];
  const start = right ? endX : endX - width;
  return xml`<g class="diagonal" fill="none" stroke="${RING}" stroke-width="1.3"><circle cx="${x}" cy="${y}" r="4.5"/><path d="M${x + 3.5 * direction},${y - 3 * direction}L${endX},${endY}"/><rect x="${start}" y="${endY - 8.5}" width="${width}" height="17" fill="#fff" stroke-width="0.8"/><text x="${start + width / 2}" y="${endY + 4}" text-anchor="middle" font-size="12" fill="${INK}" stroke="none">${text}</text></g>`;
}
