const DECIMAL = String.raw`(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?`;
const REAL = new RegExp(`^[-+]?${DECIMAL}$`, "i");
const IMAGINARY = new RegExp(`^([-+]?${DECIMAL})[ij]$`, "i");
const COMPLEX = new RegExp(`^([-+]?${DECIMAL}) *(\\+ *-|[-+]) *(${DECIMAL})?(?:[ij]|im)$`, "i");
const LONGEST = 200;

/** A cell's number, with a decimal point or comma: real, or complex as in `1+2i`, `(1+2j)` and `2j`. */
export function numberIn(cell: string): number | [re: number, im: number] | undefined {
  if (cell.length > LONGEST) return undefined;
  if (REAL.test(cell)) return Number(cell);
  const text = cell
    .replace(/^\( *(.*?) *\)$/, (whole, inner) => (/[ij]$/i.test(inner) ? inner : whole))
    .replaceAll("\u2212", "-")
    .replaceAll(",", ".");
  if (REAL.test(text)) return Number(text);
  const [, alone] = IMAGINARY.exec(text) ?? [];
  if (alone) return [0, Number(alone)];
  const [, re, sign, im = "1"] = COMPLEX.exec(text) ?? [];
  return re ? [Number(re), sign === "+" ? Number(im) : -Number(im)] : undefined;
}

/** A number, a mistyped one, or what a program writes for a missing one. A line with such a cell is never a heading. */
export function meantAsNumber(cell: string): boolean {
  return (
    /^[-+\u2212(]*(\d*[.,]\d|(nan|inf|infinity|n\/?a|null|none|true|false)\)?$)|^.[.,]\d+$|^[-?]$/i.test(cell) ||
    isSpreadsheetError(cell) ||
    (/^[^\p{L}\p{Nd}]*\p{Nd}/u.test(cell) && !/\p{L}{3}/u.test(cell))
  );
}

export function isSpreadsheetError(text: string): boolean {
  return /^#(N\/A|NV|[A-Z/0]+[!?])(?![\w ])/.test(text);
}
