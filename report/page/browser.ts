import type { Hover, HoverPoint } from "../plot/chart.ts";

// These functions run in the reader's browser, where they arrive as their own source text. So they
// may use only each other, and may not name an inner function: some compilers wrap those in a helper.

export const BROWSER_SCRIPT = `${[wireLegend, toggleCurve, wireHover, nearestPoint, showTip].join("\n")}\n(${start})();`;

function start(): void {
  for (const figure of document.querySelectorAll<HTMLElement>("figure[data-hover]")) {
    const svg = figure.querySelector("svg");
    const tip = figure.querySelector<HTMLElement>(".tip");
    if (!svg || !tip) continue;
    wireLegend(svg);
    wireHover(svg, tip, JSON.parse(figure.dataset.hover ?? ""));
  }
}

function wireLegend(svg: SVGSVGElement): void {
  for (const key of svg.querySelectorAll<SVGElement>(".key")) {
    key.setAttribute("role", "switch");
    key.setAttribute("aria-checked", "true");
    key.setAttribute("tabindex", "0");
    key.addEventListener("click", () => toggleCurve(svg, key));
    key.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" && event.key !== " ") return;
      event.preventDefault();
      toggleCurve(svg, key);
    });
  }
}

function toggleCurve(svg: SVGSVGElement, key: SVGElement): void {
  const off = key.getAttribute("aria-checked") === "true";
  key.setAttribute("aria-checked", String(!off));
  for (const part of svg.querySelectorAll(`[data-curve="${key.dataset.curve}"]`)) part.classList.toggle("off", off);
}

function wireHover(svg: SVGSVGElement, tip: HTMLElement, hover: Hover): void {
  const ring = svg.appendChild(document.createElementNS("http://www.w3.org/2000/svg", "circle"));
  ring.setAttribute("class", "ring");
  for (const type of ["pointermove", "pointerdown", "pointerleave"] as const) {
    svg.addEventListener(type, (event) => {
      // A finger leaves as soon as it lifts, and the values should outlast that.
      if (type === "pointerleave" && event.pointerType === "touch") return;
      const point = type === "pointerleave" ? undefined : nearestPoint(svg, hover.points, event);
      tip.hidden = !point;
      ring.setAttribute("r", point ? "7" : "0");
      if (!point) return;
      ring.setAttribute("transform", `translate(${point.x},${point.y})`);
      showTip(tip, [hover.labels[point.curve], ...point.lines], event);
    });
  }
}

function nearestPoint(svg: SVGSVGElement, points: HoverPoint[], event: PointerEvent): HoverPoint | undefined {
  if (event.target instanceof Element && event.target.closest(".legend")) return undefined;
  const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM()?.inverse());
  const off = Array.from(svg.querySelectorAll<SVGElement>(".key.off"), (key) => Number(key.dataset.curve));
  let nearest: HoverPoint | undefined;
  let reach = 30;
  for (const point of points) {
    const distance = Math.hypot(point.x - x, point.y - y);
    if (distance < reach && !off.includes(point.curve)) [nearest, reach] = [point, distance];
  }
  return nearest;
}

function showTip(tip: HTMLElement, lines: string[], { clientX, clientY }: PointerEvent): void {
  tip.replaceChildren(...lines.map((textContent) => Object.assign(document.createElement("div"), { textContent })));
  const fitsRight = clientX + 16 + tip.offsetWidth < document.documentElement.clientWidth;
  tip.style.left = `${Math.max(0, fitsRight ? clientX + 16 : clientX - 16 - tip.offsetWidth)}px`;
  tip.style.top = `${Math.max(0, clientY - 12 - tip.offsetHeight)}px`;
}
