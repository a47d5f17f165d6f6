import type { Markish } from "@observablehq/plot";
import { axisX, axisY, frame, plot, ruleX, ruleY } from "@observablehq/plot";
import { parseHTML } from "linkedom/worker";
import { type Drawing, textWidth } from "../text/drawing.ts";
import { type Content, type Markup, trusted, xml } from "../text/markup.ts";
import { shorten, wrap } from "../text/plain.ts";
import type { Scale } from "./scale.ts";

export const INK = "#1a1a1a";
const TICK_SIZE = 13;
const LABEL_SIZE = 14;
const NUMBER = /^[−\d.e^-]*$/;

export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

export interface AxesOptions {
  x: Scale;
  y: Scale;
  /** Of the frame, without its labels. */
  width: number;
  height: number;
  marks: Markish[];
  /** From `panelHeadings`. */
  heading?: string[];
  grid?: boolean;
}

export interface Axes extends Drawing {
  frame: Box;
  /** Where a pair of values is drawn. */
  place(x: number, y: number): { x: number; y: number };
}

/** A framed and labelled plot of some marks. */
export function drawAxes({ x, y, width, height, marks, heading = [], grid = true }: AxesOptions): Axes {
  const columns = Math.max(4, width / x.ticks.length / (0.56 * TICK_SIZE));
  const xTexts = spaced(x, width).map((text) => (NUMBER.test(text) ? [text] : wrap(text, columns)));
  const left = Math.ceil(34 + Math.max(0, ...y.ticks.map(({ text }) => textWidth(text.replace("^", ""), TICK_SIZE))));
  const top = 12 + 15 * heading.length;
  const bottom = 14 + TICK_SIZE * Math.max(1, ...xTexts.map((lines) => lines.length)) + (x.label ? 22 : 0);
  const size = { width: left + width + 16, height: top + height + bottom };
  const values = ({ ticks }: Scale) => ticks.map(({ value }) => value);
  const rules = (xs: number[], ys: number[], stroke: string) => [
    ruleX(xs, { stroke, strokeWidth: 0.7 }),
    ruleY(ys, { stroke, strokeWidth: 0.7 }),
  ];
  const tickStyle = { label: null, tickSize: 4, tickPadding: 3 };
  const svg = plot({
    document: parseHTML("<html></html>").document,
    ...size,
    marginLeft: left,
    marginRight: 16,
    marginTop: top,
    marginBottom: bottom,
    x: { type: x.log ? "log" : "linear", domain: x.domain },
    y: { type: y.log ? "log" : "linear", domain: y.domain },
    marks: [
      grid ? [rules(x.minor, y.minor, "#ececec"), rules(values(x), values(y), "#d2d2d2")] : [],
      axisX(values(x), { ...tickStyle, text: (_, i) => xTexts[i].join("\n"), className: x.log ? "powers" : undefined }),
      axisY(values(y), { ...tickStyle, text: (_, i) => y.ticks[i].text, className: y.log ? "powers" : undefined }),
      marks,
      frame(),
    ],
  });
  // Plot's style sheet needs a browser; attributes on the enclosing group take its place.
  svg.querySelector("style")?.remove();
  const [across, up] = [svg.scale("x"), svg.scale("y")];
  const middle = left + width / 2;
  const body = xml`<g color="${INK}" fill="${INK}" font-size="${TICK_SIZE}" text-anchor="middle">${[
    trusted(serialised(svg)),
    heading.map((line, i) => xml`<text x="${middle}" y="${18 + 15 * i}">${line}</text>`),
    x.label !== "" && axisLabel(x.label, `translate(${middle},${size.height - 9})`),
    axisLabel(y.label, `translate(16,${top + height / 2}) rotate(-90)`),
  ]}</g>`;
  return {
    ...size,
    body,
    frame: { left, top, width, height },
    place: (a, b) => ({ x: across?.apply(a), y: up?.apply(b) }),
  };
}

/** The ticks' texts. Of numbers on a linear scale that would touch, only the rounder ones are written. */
function spaced({ ticks, domain, log, categorical }: Scale, width: number): string[] {
  const texts = ticks.map(({ text }) => text);
  if (log || categorical || ticks.length < 2) return texts;
  const step = ticks[1].value - ticks[0].value;
  const room = Math.abs((width * step) / (domain[1] - domain[0]));
  const every = Math.ceil(Math.max(...texts.map((text) => textWidth(text, TICK_SIZE))) / room);
  return texts.map((text, i) => (Math.round(ticks[i].value / step) % every === 0 ? text : ""));
}

/** Each panel's texts as lines of its width, padded to the same count so that the frames line up. */
export function panelHeadings(panels: string[][], width: number): string[][] {
  const headings = panels.map((texts) =>
    texts.filter(Boolean).flatMap((text) => wrap(shorten(text, 120), width / (0.48 * TICK_SIZE))),
  );
  const count = Math.max(...headings.map((lines) => lines.length));
  return headings.map((lines) => [...Array<string>(count - lines.length).fill(""), ...lines]);
}

export function axisLabel(label: string, transform: string): Markup {
  const energy = label.match(/^E([sb])\/N0(.+)$/);
  const text: Content = energy
    ? xml`E<tspan dy="3" font-size="10">${energy[1]}</tspan><tspan dy="-3">/N</tspan><tspan dy="3" font-size="10">0</tspan><tspan dy="-3">${energy[2]}</tspan>`
    : label;
  return xml`<text transform="${transform}" font-size="${LABEL_SIZE}" text-anchor="middle" aria-label="${label}" xml:space="preserve">${text}</text>`;
}

function serialised(svg: Element): string {
  for (const tick of svg.querySelectorAll(".powers text")) {
    const exponent = tick.textContent?.match(/^10\^(.+)$/)?.[1];
    if (exponent === undefined) continue;
    const raised = svg.ownerDocument.createElementNS("http://www.w3.org/2000/svg", "tspan");
    raised.setAttribute("dy", "-6");
    raised.setAttribute("font-size", "10");
    raised.textContent = exponent;
    tick.replaceChildren("10", raised);
  }
  // Positions come with 16 digits, which would double the file's size.
  return svg.innerHTML.replace(/<[^>]+>/g, (tag) => tag.replace(/(\.\d\d)\d+/g, "$1"));
}
