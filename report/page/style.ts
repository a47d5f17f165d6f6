export const STYLE = `
:root { color-scheme: light; }
body { margin: 0 auto; padding: 2rem 1.25rem 4rem; max-width: 70rem; color: #1a1a1a; background: #fff;
  font: 15px/1.5 system-ui, Helvetica, Arial, sans-serif; overflow-wrap: break-word; }
h1 { margin: 0 0 0.5rem; font-size: 1.7rem; line-height: 1.25; }
h2 { margin: 2.5rem 0 1rem; padding-bottom: 0.25rem; border-bottom: 1px solid #ddd; font-size: 1.2rem; }
h3 { margin: 1.5rem 0 0.5rem; font-size: 1rem; }
p { max-width: 50rem; }
a { color: #0062a0; }
.aside, figcaption, dt { color: #505050; font-size: 0.9rem; }
.incomplete, .warnings { margin: 1rem 0; padding: 0.6rem 1rem; max-width: none; border-left: 4px solid; }
.incomplete { border-color: #c23b00; background: #fdece3; font-weight: 600; }
.warnings { border-color: #e69f00; background: #fff7e3; }
.warnings ul { margin: 0.25rem 0 0; padding-left: 1.2rem; }
.figures { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(30rem, 100%), 1fr)); gap: 2rem;
  grid-auto-flow: dense; }
figure { margin: 0; min-width: 0; break-inside: avoid; }
figure.wide { grid-column: 1 / -1; }
figure svg { display: block; max-width: 100%; height: auto; }
figcaption { margin-top: 0.5rem; max-width: 50rem; }
figcaption b { color: #1a1a1a; }
a.data { margin-left: 0.5rem; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; border-block: 1.5px solid #333; font-size: 0.9rem; font-variant-numeric: tabular-nums; }
th, td { padding: 0.25rem 0.75rem; text-align: left; vertical-align: top; }
th { border-bottom: 1px solid #333; vertical-align: bottom; }
tbody tr:nth-child(even) { background: #f6f7f8; }
.number { text-align: right; }
.points td, td.number { white-space: nowrap; }
details { margin: 0.5rem 0; }
details[open] { margin-bottom: 1.5rem; }
summary { cursor: pointer; font-weight: 600; }
details > :not(summary) { margin-top: 0.75rem; }
dl { display: grid; grid-template-columns: max-content minmax(0, 1fr); gap: 0.15rem 1.25rem; align-items: baseline; }
dd { margin: 0; }
.key { cursor: pointer; }
.key.off { opacity: 0.35; }
.off:not(.key) { display: none; }
.ring { fill: none; stroke: #1a1a1a; pointer-events: none; }
.tip { position: fixed; z-index: 1; width: max-content; max-width: 22rem; padding: 0.35rem 0.6rem; border: 1px solid #999;
  border-radius: 4px; background: #fff; box-shadow: 0 2px 6px #0002; font-size: 0.8rem; pointer-events: none; }
.tip :first-child { font-weight: 600; }
@media print { .hint, .tip, figcaption a { display: none; } }
`;
